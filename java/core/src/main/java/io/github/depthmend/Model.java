package io.github.depthmend;

import io.github.depthmend.internal.model.Networks;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The immutable weights of a preset's networks, for use in place of the built-in ones. */
public final class Model {
  private final byte[] content;
  private final Preset preset;
  private final int checksum;

  private Model(byte[] content) {
    Networks networks = Networks.read(content);
    this.content = content;
    this.preset = Translation.twin(networks.preset(), Preset.class);
    this.checksum = networks.checksum();
  }

  /**
   * {@return the model in a file's content}
   *
   * @param content which is copied
   * @throws IllegalArgumentException with the cause, if it is damaged, of a newer format, or does
   *     not fit this library's method
   */
  public static Model of(byte[] content) {
    return new Model(content.clone());
  }

  /** {@return the preset that it was trained for} */
  public Preset preset() {
    return preset;
  }

  /** {@return a copy of the file's content} */
  public byte[] toByteArray() {
    return content.clone();
  }

  int checksum() {
    return checksum;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Model that && Arrays.equals(content, that.content);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(content);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "Model[%s, %d bytes, CRC-32 %08x]", preset, content.length, checksum);
  }
}
