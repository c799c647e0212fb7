package io.github.depthmend.batch.internal.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderPairingTest extends PlanFixture {
  private static final String APART = "--depth ~/d --guide ~/g";
  private static final String TOGETHER = "--depth ~/all --guide ~/all";

  @ParameterizedTest
  @CsvSource({
    "#.png, #.jpg",
    "#_depth.png, #_color.png",
    "frame-00#.depth.png, frame-00#.color.jpg",
    "#-depth.npy, #-rgb.JPEG",
    "depth_#.png, rgb_#.png",
    "depth0000#.png, frame0000#.jpg",
    "Hall #_DEPTH.PNG, hall #_Colour.TIF",
    "Küche_#_depth.png, Ku\u0308che_#_color.png",
    "走廊#_depth.png, 走廊#_rgb.png",
    "#.png, 000#.png",
    "scene#Depth.pfm, scene#.png",
    "take#/depth.png, take#/color.png",
    "a/depth/#.png, a/rgb/#.png",
    "take#/7.png, take#/7.png",
    "#_x8.png, #_left.png",
    "drive_2_velodyne_raw_#_image_02.png, drive_2_image_#_image_02.png",
  })
  void pairsByName(String depth, String guide) throws IOException {
    for (String frame : new String[] {"2", "8"}) {
      touch("d/" + depth.replace("#", frame), "g/" + guide.replace("#", frame));
    }
    String pair = "d/%s + g/%s > %s".formatted(depth, guide, depth);
    Plan plan = plan(APART);
    assertThat(pairs(plan)).containsExactly(pair.replace("#", "2"), pair.replace("#", "8"));
    assertThat(plan.rejections()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "#_depth.png, #_color.png",
    "#_depth.png, #.png",
    "#.png, #_rgb.png",
    "#.png, #.jpg",
    "#.npy, #.png",
    "depth/#.png, rgb/#.png",
    "#_aligned_depth_to_color.png, #_aligned_to_color.png",
  })
  void tellsDepthFromGuideInOneFolder(String depth, String guide) throws IOException {
    touch("all/" + depth.replace("#", "1"), "all/" + guide.replace("#", "1"), "all/1.pose.txt");
    Plan plan = plan(TOGETHER);
    assertThat(pairs(plan))
        .containsExactly("all/%s + all/%s > %s".formatted(depth, guide, depth).replace("#", "1"));
    assertThat(plan.rejections()).isEmpty();
  }

  @Test
  void findsConfidenceMapsAndMissesThem() throws IOException {
    touch("all/depth_1.png", "all/frame_1.jpg", "all/conf_1.png", "all/1_gt.png");
    touch("all/depth_2.png", "all/frame_2.jpg");
    Plan plan = plan(TOGETHER + " --confidence ~/all");
    assertThat(pairs(plan))
        .containsExactly("all/depth_1.png + all/frame_1.jpg + all/conf_1.png > depth_1.png");
    assertThat(complaints(plan)).singleElement().asString().contains("depth_2.png has no conf");
  }

  @Test
  void takesNoConfidenceMapForDepth() throws IOException {
    touch("d/1_depth.png", "d/1_confidence.png", "g/1.png");
    assertThat(pairs(plan(APART))).containsExactly("d/1_depth.png + g/1.png > 1_depth.png");
  }

  @Test
  void patternsChooseTheFiles() throws IOException {
    touch("all/art_x2.png", "all/art_x8.png", "all/art_gt.png", "all/art_left.JPG");
    assertThat(pairs(plan(TOGETHER + " --depth-pattern *_x8.png --guide-pattern *_left.*")))
        .containsExactly("all/art_x8.png + all/art_left.JPG > art_x8.png");
  }

  @Test
  void pairsByNearestTimeWithinTheLimit() throws IOException {
    touch("d/1305031102.160407.png", "d/1305031102.194330.png", "d/1305031102.300000.png");
    touch("g/1305031102.143102.png", "g/1305031102.175304.png", "g/1305031102.211214.png");
    Plan plan = plan(APART);
    assertThat(pairs(plan))
        .containsExactly(
            "d/1305031102.160407.png + g/1305031102.175304.png > 1305031102.160407.png",
            "d/1305031102.194330.png + g/1305031102.211214.png > 1305031102.194330.png");
    assertThat(complaints(plan)).singleElement().asString().contains("300000.png", "0.0888 s");
    assertThat(plan(APART + " --max-time-difference 0.1").rejections()).isEmpty();
    assertThat(plan(APART + " --pair name").frames()).isEmpty();
  }

  @Test
  void readsFinerUnitsAndKeepsRecordingsApart() throws IOException {
    touch("d/a/1403636579763555584.png", "g/a/1403636579770.png", "g/b/1403636579764.png");
    assertThat(pairs(plan(APART))).singleElement().asString().contains("g/a/1403636579770.png");
  }

  @Test
  void takesOtherNumbersForTimesOnlyWhenAsked() throws IOException {
    touch("d/12.50.png", "d/13.50.png", "g/12.51.png", "g/13.50.png");
    assertThat(plan(APART).frames()).hasSize(1);
    assertThat(plan(APART + " --pair time").frames()).hasSize(2);
  }

  @Test
  void namesWhatIsUnpairedOrAmbiguous() throws IOException {
    touch("d/1.png", "d/2.png", "d/3.png", "g/1.png", "g/3.png", "g/3.jpg", "g/4.png");
    Plan plan = plan(APART);
    assertThat(pairs(plan)).containsExactly("d/1.png + g/1.png > 1.png");
    assertThat(complaints(plan))
        .satisfiesExactly(
            message -> assertThat(message).startsWith("d/2.png has no guide"),
            message -> assertThat(message).startsWith("d/3.png fits both g/3.jpg and g/3.png"),
            message -> assertThat(message).startsWith("g/4.png has no depth map"));
    assertThat(plan(APART + " --allow-spare-guides").rejections()).hasSize(2);
  }

  @Test
  void ignoresStrayFilesAndResults() throws IOException {
    touch("d/1.png", "d/._1.png", "d/.DS_Store", "d/Thumbs.db", "d/__MACOSX/1.png", "g/1.png");
    touch("d/out/1.png", "d/older/1.png", "d/older/.depthmend/lock", "g/notes.txt");
    Plan plan = plan(APART + " --output ~/d/out");
    assertThat(pairs(plan)).containsExactly("d/1.png + g/1.png > 1.png");
    assertThat(plan.rejections()).isEmpty();
  }

  @Test
  void renamesWhatCannotBeWrittenAndRefusesClashes() throws IOException {
    touch("d/1.exr", "d/2.PGM", "d/3.bmp", "d/3.png", "g/1.jpg", "g/2.jpg", "g/3.jpg");
    Plan plan = plan(APART);
    assertThat(pairs(plan))
        .containsExactly(
            "d/1.exr + g/1.jpg > 1.tif", "d/2.PGM + g/2.jpg > 2.png", "d/3.png + g/3.jpg > 3.png");
    assertThat(complaints(plan)).singleElement().asString().contains("3.bmp", "already the output");
    assertThat(plan(APART + " --format npy").frames()).allMatch(f -> f.name().endsWith(".npy"));
  }

  @Test
  void neverWritesOverAnInput() throws IOException {
    touch("d/g/1.png", "g/g/1.png", "g/1.png");
    assertThatThrownBy(() -> plan(APART + " --output ~/g/../d"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("also the output folder");
    Plan plan = plan(APART + " --allow-spare-guides --output ~");
    assertThat(plan.frames()).isEmpty();
    assertThat(complaints(plan)).singleElement().asString().contains("would overwrite an input");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void followsLinksToInputsButNotOutOfTheOutput() throws IOException {
    touch("far/1.png", "d/2.png", "d/3.png", "d/4.png", "out/kept.txt");
    touch("g/sub/1.png", "g/2.png", "g/3.png", "g/4.png");
    Files.createSymbolicLink(root.resolve("d/sub"), root.resolve("far"));
    Files.createSymbolicLink(root.resolve("far/loop"), root.resolve("far"));
    assertThat(plan(APART).frames()).hasSize(4);

    Files.createDirectory(root.resolve("outside"));
    Files.createSymbolicLink(root.resolve("out/sub"), root.resolve("outside"));
    Files.createSymbolicLink(root.resolve("out/2.png"), root.resolve("outside/new.png"));
    Files.createSymbolicLink(root.resolve("out/3.png"), root.resolve("d/3.png"));
    Plan plan = plan(APART);
    assertThat(pairs(plan)).containsExactly("d/4.png + g/4.png > 4.png");
    assertThat(plan.rejections()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "--depth ~/none --guide ~/g, is not a folder",
    "--guide ~/d, give --depth and --guide",
    "--depth ~/d --guide ~/g --depth-pattern *.tif, No depth map was found",
    "--depth ~/d --guide ~/g --max-time-difference -1, 0 or more",
    "--list ~/x.csv --pair time, names the pairs itself",
  })
  void refusesWrongArguments(String args, String cause) throws IOException {
    touch("d/1.png", "g/1.png");
    assertThatThrownBy(() -> plan(args))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
