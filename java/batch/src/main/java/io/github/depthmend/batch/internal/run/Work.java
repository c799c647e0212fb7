package io.github.depthmend.batch.internal.run;

import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A plan with what its frames are read from, and the files that describe its results.
 *
 * @param recorded null for frames that are files
 */
record Work(
    Plan plan,
    FrameSource source,
    Map<String, byte[]> descriptions,
    @Nullable RecordedSource recorded)
    implements Closeable {
  void describe(Storage storage) throws IOException {
    for (Map.Entry<String, byte[]> file : descriptions.entrySet()) {
      storage.write(file.getKey(), file.getValue());
    }
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
