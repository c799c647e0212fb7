package io.github.depthmend.batch.internal.plan;

import io.github.depthmend.batch.internal.storage.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The frames of some folders, of a list or of one recording. No two frames share an output, and
 * each output is inside the output folder and is no input.
 *
 * @param frames in the order of their names, however they were found
 * @param notes sentences for the user on how the files were read
 * @param descriptions the content of each file that describes the results, by its location
 * @param source what the frames are read from, which is closed with the plan
 */
public record Plan(
    List<FramePaths> frames,
    List<Rejection> rejections,
    List<String> notes,
    Map<String, byte[]> descriptions,
    FrameSource source)
    implements Closeable {
  public static Plan withoutFrames(List<Rejection> rejections, FrameSource source) {
    return new Plan(List.of(), rejections, List.of(), Map.of(), source);
  }

  public Plan withNote(String note) {
    List<String> more = Stream.concat(notes.stream(), Stream.of(note)).toList();
    return new Plan(frames, rejections, more, descriptions, source);
  }

  public void writeDescriptions(Storage storage) throws IOException {
    for (Map.Entry<String, byte[]> file : descriptions.entrySet()) {
      storage.write(file.getKey(), file.getValue());
    }
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
