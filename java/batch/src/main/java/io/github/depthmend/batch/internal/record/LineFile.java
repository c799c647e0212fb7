package io.github.depthmend.batch.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.gson.JsonObject;
import io.github.depthmend.frame.internal.text.Json;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;

/** A JSON Lines file that grows by one unbuffered write a line, so a kill loses no earlier one. */
public final class LineFile implements Closeable {
  private final Path path;
  private final FileChannel channel;

  /** The mode is {@code APPEND} or {@code TRUNCATE_EXISTING}. */
  public LineFile(Path path, OpenOption mode) throws IOException {
    this.path = path;
    try {
      Path folder = path.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      this.channel = FileChannel.open(path, CREATE, WRITE, mode);
    } catch (IOException e) {
      throw OutputFolder.unwritable(path, e);
    }
  }

  public void add(JsonObject object) throws IOException {
    ByteBuffer line = ByteBuffer.wrap(Json.line(object).getBytes(UTF_8));
    try {
      while (line.hasRemaining()) {
        channel.write(line);
      }
    } catch (IOException e) {
      if (line.position() > 0 && Files.isRegularFile(path)) {
        channel.truncate(channel.size() - line.position());
      }
      throw OutputFolder.unwritable(path, e);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
