import io.github.depthmend.DepthStream;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** The manual's loop over a recording, which prints a line for each frame. */
public final class ReadRecordings {
  public static void main(String[] paths) throws IOException {
    for (String path : paths) {
      try (Recording recording = Recording.open(Path.of(path));
          DepthStream stream = DepthStream.create(Options.of(Preset.FAST))) {
        Frames frames = recording.frames(Selection.standard().withEnd(10));
        for (int i = 0; i < frames.size(); i++) {
          Frame frame = frames.read(i);
          int width = stream.restore(frame.depth(), frame.guide()).depth().width();
          int samples = Arrays.hashCode(frame.depth().toFloatArray());
          System.out.println(path + " " + samples + " " + frame.guide().rgb(3, 2) + " " + width);
        }
      }
    }
  }
}
