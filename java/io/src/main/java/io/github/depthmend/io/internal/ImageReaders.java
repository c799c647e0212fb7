package io.github.depthmend.io.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageInputStreamImpl;

/** Runs an ImageIO reader on bytes in memory, and turns its failures into sentences. */
final class ImageReaders {
  private ImageReaders() {}

  interface Reading<T> {
    T from(ImageReader reader) throws IOException;
  }

  interface Factory {
    ImageReader create() throws IOException;
  }

  /** Uses the JDK's own reader, whatever plug-ins are installed. */
  static <T> T read(String format, ByteBuffer file, Reading<T> reading) throws FormatException {
    return read(format, () -> jdkReader(format), file, reading);
  }

  static <T> T read(String format, Factory factory, ByteBuffer file, Reading<T> reading)
      throws FormatException {
    try {
      return run(factory.create(), file, reading);
    } catch (FormatException e) {
      throw e;
    } catch (EOFException e) {
      throw FormatException.truncated();
    } catch (IOException | RuntimeException | StackOverflowError e) {
      if (e instanceof IOException && String.valueOf(e.getMessage()).startsWith("Unsupported")) {
        throw FormatException.unsupported(
            "an unusual " + format + " layout", "save it with one channel, or as 8-bit RGB");
      }
      throw FormatException.damaged(format, e);
    } catch (LinkageError | ServiceConfigurationError e) {
      throw unavailable(format, FormatException.firstSentence(e.toString()));
    }
  }

  private static <T> T run(ImageReader reader, ByteBuffer file, Reading<T> reading)
      throws IOException {
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try (ImageInputStream stream = new BufferStream(file)) {
      reader.setInput(stream, true, true);
      T result = reading.from(reader);
      for (String warning : warnings) {
        if (meansLostPixels(warning)) {
          throw new IOException(warning);
        }
      }
      return result;
    } finally {
      reader.dispose();
    }
  }

  /** The JPEG reader only warns where it invents pixels. Padding and profiles do not matter. */
  private static boolean meansLostPixels(String warning) {
    return warning.matches("(?is).*(truncated|premature|corrupt|inconsistent).*")
        && !warning.contains("extraneous")
        && !warning.contains("ICC profile");
  }

  private static ImageReader jdkReader(String format) throws FormatException {
    for (Iterator<ImageReader> all = ImageIO.getImageReadersByFormatName(format); all.hasNext(); ) {
      ImageReader reader = all.next();
      if (reader.getClass().getModule().equals(ImageIO.class.getModule())) {
        return reader;
      }
      reader.dispose();
    }
    throw unavailable(format, "it is not registered");
  }

  private static FormatException unavailable(String format, String cause) {
    return new FormatException(
        ("needs the %s reader, which did not load (%s):"
                + " check that the Java runtime and class path are complete, or use PNG")
            .formatted(format, cause),
        false);
  }

  /** ImageIO's own streams would copy the bytes, to memory or to a temporary file. */
  private static final class BufferStream extends ImageInputStreamImpl {
    private final ByteBuffer file;

    BufferStream(ByteBuffer file) {
      this.file = file;
    }

    @Override
    public int read() {
      bitOffset = 0;
      return streamPos < file.limit() ? Byte.toUnsignedInt(file.get((int) streamPos++)) : -1;
    }

    @Override
    public int read(byte[] target, int start, int length) {
      bitOffset = 0;
      if (streamPos >= file.limit()) {
        return length == 0 ? 0 : -1;
      }
      int count = (int) Math.min(length, file.limit() - streamPos);
      file.get((int) streamPos, target, start, count);
      streamPos += count;
      return count;
    }

    @Override
    public long length() {
      return file.limit();
    }
  }
}
