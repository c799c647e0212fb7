package io.github.depthmend.io;

import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.io.internal.ByteOrderCheck;
import io.github.depthmend.io.internal.Conversions;
import io.github.depthmend.io.internal.Decoder;
import io.github.depthmend.io.internal.Format;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.Header;
import io.github.depthmend.io.internal.Pixels;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * An image whose header has been read and checked, and whose pixels are decoded on request. The
 * format is found from the content, never from the name. There is nothing to close.
 */
public final class ImageFile {
  private static final long MIB = 1 << 20;

  /** The heap that a decoded pixel needs on its way into a depth map or guide. */
  private static final int CONVERSION_BYTES = 4;

  private final String name;
  private final @Nullable Format format;
  private final Decoder decoder;
  private final int fileBytes;

  ImageFile(String name, ByteBuffer content, @Nullable RawFormat raw) throws DepthFileException {
    this.name = name;
    this.fileBytes = content.isDirect() ? 0 : content.limit();
    try {
      if (raw == null) {
        format = Format.of(content);
        decoder = format.open(content);
      } else {
        format = null;
        decoder = raw.open(content);
      }
    } catch (FormatException e) {
      throw refusal(name, e);
    } catch (OutOfMemoryError e) {
      throw FileLoader.beyondHeap(name, e);
    }
  }

  /**
   * Opens a file or a pipe.
   *
   * @param path where it is
   * @return the image, not yet decoded
   * @throws DepthFileException if it is unreadable, no image, or past the limits
   */
  public static ImageFile open(Path path) throws DepthFileException {
    return InputFile.open(path).image();
  }

  /**
   * Opens a file that is in memory.
   *
   * @param name what messages call it
   * @param content the whole file, which is not copied and must not change
   * @return the image, not yet decoded
   * @throws DepthFileException if it is no image, or past the limits
   */
  public static ImageFile of(String name, byte[] content) throws DepthFileException {
    return InputFile.of(name, content).image();
  }

  /** {@return what messages call this file} */
  public String name() {
    return name;
  }

  /** {@return the width as stored, before any EXIF rotation} */
  public int width() {
    return header().width();
  }

  /** {@return the height as stored, before any EXIF rotation} */
  public int height() {
    return header().height();
  }

  /**
   * Decodes one channel of data, as stored.
   *
   * @return the samples, with no scale, gamma or rotation applied, and with holes where the file
   *     declares no data
   * @throws DepthFileException if the file is damaged, in colour, byte-swapped or too large
   */
  public DepthMap readDepth() throws DepthFileException {
    return guarded(() -> toDepth(depthPixels(false)));
  }

  /**
   * Decodes a confidence map.
   *
   * @return the weights
   * @throws DepthFileException if the file is damaged, in colour or too large, or holds negative or
   *     infinite values
   */
  public Confidence readConfidence() throws DepthFileException {
    return guarded(
        () -> {
          Pixels pixels = decoder.decodeDepth();
          OptionalInt channel = Conversions.dataChannel(pixels);
          if (channel.isEmpty()) {
            throw new FormatException(
                "is a colour picture, not a confidence map: give a file with one channel");
          }
          try {
            return Confidence.of(Conversions.toDepth(pixels, channel.getAsInt()));
          } catch (IllegalArgumentException e) {
            throw new FormatException(
                "holds negative or infinite values, so it is no confidence map:"
                    + " give one that rises from 0");
          }
        });
  }

  /**
   * Decodes a picture as stored. {@link FrameReader} also turns it to fit its depth map.
   *
   * @return the picture, with no colour profile or rotation applied
   * @throws DepthFileException if the file is damaged or too large
   */
  public Guide readGuide() throws DepthFileException {
    return guarded(() -> Conversions.toGuide(picturePixels()));
  }

  Header header() {
    return decoder.header();
  }

  Orientation tag() {
    return Orientation.ofExif(header().orientation());
  }

  boolean isLossy() {
    return format == Format.JPEG;
  }

  Pixels picturePixels() throws FormatException {
    return decoder.decode();
  }

  Pixels depthPixels(boolean littleEndianPgm) throws FormatException {
    Pixels pixels = decoder.decodeDepth();
    if (format == Format.PGM && littleEndianPgm) {
      ByteOrderCheck.swap(pixels);
    } else if (format == Format.PGM && ByteOrderCheck.looksSwapped(pixels)) {
      throw new FormatException(
          "looks byte-swapped (its samples are little-endian, but PGM is big-endian):"
              + " ask for little-endian PGM, or swap its bytes");
    }
    return pixels;
  }

  Optional<String> choice() {
    return decoder.choice();
  }

  DepthMap toDepth(Pixels pixels) throws FormatException {
    OptionalInt channel = Conversions.dataChannel(pixels);
    if (channel.isEmpty()) {
      throw new FormatException(
          "is a colour picture, such as a colour-mapped view, not a depth map:"
              + " give the file with the sensor's own values, in one channel; if it is depth packed into RGB, name its encoding");
    }
    return Conversions.withoutValue(
        Conversions.toDepth(pixels, channel.getAsInt()), decoder.noData());
  }

  interface Decoding<T> {
    T run() throws FormatException, DepthFileException;
  }

  /** Runs a step that decodes this file, if the heap allows, and names the file in its failures. */
  <T> T guarded(Decoding<T> decoding) throws DepthFileException {
    long need = fileBytes + (long) header().pixels() * (header().pixelBytes() + CONVERSION_BYTES);
    if (need > Runtime.getRuntime().maxMemory()) {
      throw shortage(need);
    }
    try {
      return decoding.run();
    } catch (FormatException e) {
      throw refusal(name, e);
    } catch (OutOfMemoryError e) {
      throw shortage(need);
    }
  }

  private DepthFileException shortage(long need) {
    return new DepthFileException(
        name,
        ("is %s x %s and needs about %s MiB of free memory to decode, but the Java heap's limit is"
                + " %s MiB: raise -Xmx, or use a smaller image")
            .formatted(width(), height(), need / MIB + 1, Runtime.getRuntime().maxMemory() / MIB));
  }

  static DepthFileException refusal(String name, FormatException cause) {
    return new DepthFileException(name, cause.predicate(), cause.isBadInput(), cause);
  }

  @Override
  public String toString() {
    return name
        + " ("
        + (format == null ? "raw" : format)
        + ", "
        + width()
        + " x "
        + height()
        + ")";
  }
}
