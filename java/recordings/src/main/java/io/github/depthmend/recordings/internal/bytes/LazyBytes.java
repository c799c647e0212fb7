package io.github.depthmend.recordings.internal.bytes;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The bytes of one message, which are fetched if they are looked at. For one thread. */
public final class LazyBytes implements Bytes {
  private final Payload source;
  private final long size;
  private @Nullable ByteBuffer content;

  public LazyBytes(Payload source, long size) {
    this.source = source;
    this.size = size;
  }

  /** For bytes that are at hand now, but are not to be kept. */
  public LazyBytes(Payload source, ByteBuffer content) {
    this(source, content.limit());
    this.content = content;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public ByteBuffer read(long at, int count) throws IOException {
    content = content == null ? source.read() : content;
    return Chunks.part(content, at, count);
  }

  @Override
  public Payload later(long at, int count) {
    Payload whole = source;
    return () -> Chunks.part(whole.read(), at, count);
  }
}
