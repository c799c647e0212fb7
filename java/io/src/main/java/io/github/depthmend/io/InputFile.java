package io.github.depthmend.io;

import java.nio.ByteBuffer;
import java.nio.file.Path;

/** A file's name and content, before its format is known. There is nothing to close. */
public final class InputFile {
  private final String name;
  private final ByteBuffer content;

  private InputFile(String name, ByteBuffer content) {
    this.name = name;
    this.content = content;
  }

  /**
   * Reads a file, or a pipe that holds an image.
   *
   * @param path where it is
   * @return the file
   * @throws DepthFileException if it is unreadable, or past the limit of 2 GiB
   */
  public static InputFile open(Path path) throws DepthFileException {
    return new InputFile(path.toString(), FileLoader.read(path));
  }

  /**
   * {@return a file that is in memory}
   *
   * @param name what messages call it
   * @param content the whole file, which is not copied and must not change
   */
  public static InputFile of(String name, byte[] content) {
    return new InputFile(name, ByteBuffer.wrap(content));
  }

  /** {@return what messages call this file} */
  public String name() {
    return name;
  }

  /**
   * Reads the header of the image that it holds.
   *
   * @return the image, not yet decoded
   * @throws DepthFileException if it is no image, or past the limits
   */
  public ImageFile image() throws DepthFileException {
    return new ImageFile(name, content, null);
  }

  ByteBuffer content() {
    return content.duplicate();
  }

  @Override
  public String toString() {
    return name;
  }
}
