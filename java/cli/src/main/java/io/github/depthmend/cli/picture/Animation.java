package io.github.depthmend.cli.picture;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * A GIF that loops. It is in shades of grey, with one palette, so that only the depth can flicker.
 */
public final class Animation {
  private static final int BITS = 5;
  private static final int HUNDREDTHS_A_FRAME = 12;

  private final List<BufferedImage> frames = new ArrayList<>();

  public void add(BufferedImage picture) {
    byte[] greys = new byte[1 << BITS];
    for (int i = 0; i < greys.length; i++) {
      greys[i] = (byte) (255 * i / (greys.length - 1));
    }
    BufferedImage frame =
        new BufferedImage(
            picture.getWidth(),
            picture.getHeight(),
            BufferedImage.TYPE_BYTE_INDEXED,
            new IndexColorModel(BITS, greys.length, greys, greys, greys));
    for (int y = 0; y < frame.getHeight(); y++) {
      for (int x = 0; x < frame.getWidth(); x++) {
        frame.getRaster().setSample(x, y, 0, Rgb.green(picture.getRGB(x, y)) >> (8 - BITS));
      }
    }
    frames.add(frame);
  }

  public byte[] toGif() throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
    ImageWriteParam plain = writer.getDefaultWriteParam();
    plain.setProgressiveMode(ImageWriteParam.MODE_DISABLED);
    ByteArrayOutputStream gif = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(gif)) {
      writer.setOutput(stream);
      writer.prepareWriteSequence(null);
      for (int i = 0; i < frames.size(); i++) {
        IIOMetadata timing =
            writer.getDefaultImageMetadata(new ImageTypeSpecifier(frames.get(i)), plain);
        timing.setFromTree(
            timing.getNativeMetadataFormatName(),
            timing(timing.getNativeMetadataFormatName(), i == 0));
        writer.writeToSequence(new IIOImage(frames.get(i), null, timing), plain);
      }
      writer.endWriteSequence();
    } finally {
      writer.dispose();
    }
    return gif.toByteArray();
  }

  private static IIOMetadataNode timing(String format, boolean first) {
    IIOMetadataNode root = new IIOMetadataNode(format);
    IIOMetadataNode control = child(root, "GraphicControlExtension");
    Map.of(
            "disposalMethod",
            "none",
            "userInputFlag",
            "FALSE",
            "transparentColorFlag",
            "FALSE",
            "transparentColorIndex",
            "0",
            "delayTime",
            "" + HUNDREDTHS_A_FRAME)
        .forEach(control::setAttribute);
    if (first) {
      IIOMetadataNode loop = child(child(root, "ApplicationExtensions"), "ApplicationExtension");
      loop.setAttribute("applicationID", "NETSCAPE");
      loop.setAttribute("authenticationCode", "2.0");
      loop.setUserObject(new byte[] {1, 0, 0});
    }
    return root;
  }

  private static IIOMetadataNode child(IIOMetadataNode parent, String name) {
    return (IIOMetadataNode) parent.appendChild(new IIOMetadataNode(name));
  }
}
