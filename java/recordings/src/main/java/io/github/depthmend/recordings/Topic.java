package io.github.depthmend.recordings;

import io.github.depthmend.recordings.internal.contents.Contents;

/** A stream of a recording that gives no frames. It is immutable. */
public final class Topic {
  private final Contents.Other source;

  Topic(Contents.Other source) {
    this.source = source;
  }

  /** {@return its name} */
  public String name() {
    return source.name();
  }

  /** {@return the type or the encoding of its messages} */
  public String type() {
    return source.type();
  }

  /** {@return the number of its messages} */
  public long size() {
    return source.count();
  }

  /** {@return a few words for the user on what it serves for, or on why it is not read} */
  public String use() {
    return source.use();
  }

  @Override
  public String toString() {
    return "%s (%s): %s".formatted(name(), type(), use());
  }
}
