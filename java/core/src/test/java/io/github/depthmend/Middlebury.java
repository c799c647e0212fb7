package io.github.depthmend;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.util.List;
import javax.imageio.ImageIO;

/** The public benchmarks, in the folder that DEPTHMEND_DATA names. */
final class Middlebury {
  static final List<String> SCENES =
      List.of("art", "book", "dolls", "laundry", "moebius", "reindeer");

  private Middlebury() {}

  static BufferedImage read(String name) throws IOException {
    return ImageIO.read(new File(System.getenv("DEPTHMEND_DATA"), name + ".png"));
  }
}
