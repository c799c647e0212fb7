package io.github.depthmend.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Camera;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clocks that jump, modes that change, and the choice among streams. */
class PairingTest {
  private static Recording open(String name) throws IOException {
    return Recording.open(Samples.CASES.resolve(name));
  }

  private static Frames clock(String namespace, UnaryOperator<Selection> change)
      throws IOException {
    Recording bag = open("clocks.mcap");
    return bag.frames(change.apply(Samples.in(namespace, bag)));
  }

  private static Frames clock(String namespace) throws IOException {
    return clock(namespace, same -> same);
  }

  @ParameterizedTest
  @ValueSource(strings = {"back", "replay", "repeat", "blank", "zero", "lost"})
  void framesKeepTheirOrderAndTheirOwnGuides(String namespace) throws IOException {
    Frames frames = clock(namespace);
    assertThat(Samples.numbers(frames))
        .isEqualTo(
            Samples.paired(
                IntStream.range(0, 12).filter(n -> n != 8 || !namespace.equals("lost"))));
    for (int i = 0; i < frames.size(); i++) {
      assertThat(frames.time(i).minus(frames.time(0))).hasMillis(33L * frames.number(i));
    }
    assertThat(frames.notes()).filteredOn(note -> note.contains("order of the stream")).hasSize(1);
  }

  @Test
  void theOriginalStampIsKept() throws IOException {
    assertThat(clock("replay").stamp(7)).isEqualTo(clock("replay").stamp(1));
  }

  @Test
  void theLimitFollowsTheRate() throws IOException {
    assertThat(Samples.numbers(clock("slow"))).isEqualTo(Samples.paired(IntStream.range(0, 4)));
    assertThat(clock("gap").notes()).anyMatch(note -> note.contains("gap of up to 100 ms"));
    assertThatThrownBy(() -> clock("slow", selection -> selection.withMaxTimeDifference(0.02)))
        .hasMessageContaining("time difference of 0.026");
    assertThatThrownBy(() -> clock("far"))
        .hasMessageContainingAll("time difference of 0.707", "no guide");
    assertThat(clock("far", selection -> selection.withMaxTimeDifference(0.707)).size()).isOne();
    assertThat(clock("far", Selection::withoutGuide).read(0).hasGuide()).isFalse();
  }

  @Test
  void aCameraInfoAppliesFromItsOwnImage() throws IOException {
    Frames frames = clock("mode");
    for (int n = 0; n < 6; n++) {
      Camera camera = Camera.pinhole(n < 2 ? 8 : 16, n < 2 ? 6 : 12, 10 + (n >> 1), 10, 4, 3);
      assertThat(frames.camera(n)).contains(camera);
      assertThat(frames.read(n).capture().rig()).contains(Rig.aligned(camera));
    }
  }

  @Test
  void azuresDelayAndOffsetAreUsed() throws IOException {
    Frames frames = open("delayed.mkv").frames(Selection.standard());
    assertThat(Samples.numbers(frames)).isEqualTo(Samples.paired(IntStream.range(0, 12)));
    assertThat(frames.guideTime(0)).hasSeconds(7);
    assertThat(frames.time(0)).hasMillis(7040);
  }

  @Test
  void theUsualBagNeedsNoChoice() throws IOException {
    Frames frames = open("usual.mcap").frames(Selection.standard());
    assertThat(frames.depthTrack().name()).isEqualTo("/camera/depth/image_rect_raw");
    assertThat(frames.guideTrack().name()).isEqualTo("/camera/color/image_raw");
    assertThat(frames.notes()).hasSize(2).allMatch(note -> note.contains("is taken, and not"));
    assertThat(open("stereo.mcap").frames(Selection.standard()).guideTrack().name())
        .isEqualTo("/zed/left/image_rect_color");
    assertThat(open("untransformed.mcap").frames(Selection.standard()).depthTrack().name())
        .isEqualTo("/camera/aligned_depth_to_color/image_raw");
  }

  @Test
  void everyTopicIsListed() throws IOException {
    Recording bag = open("usual.mcap");
    assertThat(bag.tracks()).hasSize(8);
    assertThat(bag.topics())
        .map(Topic::name)
        .containsExactly(
            "/camera/color/camera_info", "/camera/depth/camera_info", "/status", "/tf_static");
    assertThat(bag.topics().get(2).use()).startsWith("not read");
  }

  @Test
  void depthWithoutPicturesIsItsOwnView() throws IOException {
    Recording tof = open("tof.mcap");
    for (Frames frames :
        List.of(
            tof.frames(Selection.standard()),
            open("plain.db3").frames(Selection.standard().withoutGuide()),
            open("scene.sens").frames(Selection.standard().withoutGuide()))) {
      Frame frame = frames.read(0);
      assertThat(frames.hasGuide() || frame.hasGuide()).isFalse();
      assertThat(frame.capture().unit()).hasValue(0.001);
      assertThat(frames.camera(0)).contains(Camera.pinhole(32, 24, 30, 31, 15.5, 11.5));
      assertThat(frame.capture().rig().map(Rig::guide)).isEqualTo(frames.camera(0));
    }
    assertThat(tof.frames(Selection.standard()).notes())
        .singleElement()
        .asString()
        .contains("polarised8", "without a guide");
    assertThatThrownBy(() -> tof.frames(Selection.standard().withGuideTrack("/tof/polar")))
        .hasMessageContaining("not supported")
        .hasMessageNotContaining("name the");
  }

  @Test
  void anAzureKinectWithoutColourKeepsItsDepthCamera() throws IOException {
    assertThat(
            Samples.frames("azure.mkv", Selection.standard().withoutGuide())
                .camera(0)
                .orElseThrow()
                .fx())
        .isCloseTo(250.88, within(1e-9));
  }
}
