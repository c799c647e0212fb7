package io.github.depthmend.io.internal;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.Objects;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.tinyexr.EXRHeader;
import org.lwjgl.util.tinyexr.EXRImage;
import org.lwjgl.util.tinyexr.EXRTile;
import org.lwjgl.util.tinyexr.EXRVersion;
import org.lwjgl.util.tinyexr.TinyEXR;

/**
 * The child process of {@link ExrProcess}. Its class file is copied out alone, so it may use no
 * other class of this project, and may have no nested ones.
 *
 * <p>A request is the file's length and bytes, a part, and the count and places of channels. Each
 * reply starts with a string: a failure, after which the process ends, or empty. The first reply
 * says that tinyexr is loaded, and each later one goes on with interleaved floats.
 */
final class ExrWorker {
  private final DataInputStream requests = new DataInputStream(System.in);
  private final DataOutputStream replies =
      new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));

  private ExrWorker() {}

  public static void main(String[] arguments) throws IOException {
    ExrWorker worker = new ExrWorker();
    System.setOut(System.err);
    try {
      TinyEXR.InitEXRImage(EXRImage.create());
      worker.replies.writeUTF("");
      while (true) {
        worker.replies.flush();
        worker.serve();
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      String cause = Objects.requireNonNullElse(e.getMessage(), "");
      worker.replies.writeUTF(cause.isBlank() ? e.getClass().getSimpleName() : cause);
      worker.replies.flush();
    }
  }

  private void serve() throws IOException {
    ByteBuffer file = MemoryUtil.memAlloc(requests.readInt());
    ReadableByteChannel input = Channels.newChannel(requests);
    while (file.hasRemaining()) {
      if (input.read(file) < 0) {
        throw new IOException("The request is incomplete");
      }
    }
    file.flip();
    int part = requests.readInt();
    int[] channels = new int[requests.readInt()];
    for (int i = 0; i < channels.length; i++) {
      channels[i] = requests.readInt();
    }
    try (MemoryStack stack = MemoryStack.stackPush()) {
      decode(stack, file, part, channels);
    }
    MemoryUtil.memFree(file);
  }

  private void decode(MemoryStack stack, ByteBuffer file, int part, int[] channels)
      throws IOException {
    PointerBuffer error = stack.callocPointer(1);
    EXRVersion version = EXRVersion.calloc(stack);
    check(TinyEXR.ParseEXRVersionFromMemory(version, file), error);
    PointerBuffer headers = parseHeaders(stack, version, file, error);
    for (int i = 0; i < headers.limit(); i++) {
      requestFloats(EXRHeader.create(headers.get(i)));
    }
    EXRImage.Buffer images = EXRImage.calloc(headers.limit(), stack);
    EXRHeader header = EXRHeader.create(headers.get(part));
    check(
        version.multipart()
            ? TinyEXR.LoadEXRMultipartImageFromMemory(images, headers, file, error)
            : TinyEXR.LoadEXRImageFromMemory(images.get(0), header, file, error),
        error);
    reply(header, images.get(part), channels);
    for (int i = 0; i < headers.limit(); i++) {
      TinyEXR.FreeEXRImage(images.get(i));
      TinyEXR.nFreeEXRHeader(headers.get(i));
    }
  }

  private static PointerBuffer parseHeaders(
      MemoryStack stack, EXRVersion version, ByteBuffer file, PointerBuffer error)
      throws IOException {
    if (version.multipart()) {
      PointerBuffer list = stack.callocPointer(1);
      var count = stack.callocInt(1);
      check(TinyEXR.ParseEXRMultipartHeaderFromMemory(list, count, version, file, error), error);
      return MemoryUtil.memPointerBuffer(list.get(0), count.get(0));
    }
    EXRHeader header = EXRHeader.calloc(stack);
    check(TinyEXR.ParseEXRHeaderFromMemory(header, version, file, error), error);
    return stack.pointers(header.address());
  }

  private static void requestFloats(EXRHeader header) {
    for (int channel = 0; channel < header.num_channels(); channel++) {
      if (header.pixel_types().get(channel) == TinyEXR.TINYEXR_PIXELTYPE_HALF) {
        header.requested_pixel_types().put(channel, TinyEXR.TINYEXR_PIXELTYPE_FLOAT);
      }
    }
  }

  private void reply(EXRHeader header, EXRImage image, int[] channels) throws IOException {
    int width = image.width();
    int tileWidth = header.tiled() ? header.tile_size_x() : width;
    int tileHeight = header.tiled() ? header.tile_size_y() : image.height();
    int across = (width + tileWidth - 1) / tileWidth;
    long[][] planes = new long[across * ((image.height() + tileHeight - 1) / tileHeight)][];
    if (header.tiled()) {
      for (EXRTile tile : Objects.requireNonNull(image.tiles(), "It has no tiles")) {
        planes[tile.offset_y() * across + tile.offset_x()] =
            planes(tile.images(image.num_channels()), channels);
      }
    } else {
      planes[0] = planes(Objects.requireNonNull(image.images(), "It has no pixels"), channels);
    }
    for (long[] tile : planes) {
      Objects.requireNonNull(tile, "A tile is missing");
    }
    replies.writeUTF("");
    replies.writeInt(width);
    replies.writeInt(image.height());
    byte[] row = new byte[width * channels.length * Float.BYTES];
    ByteBuffer floats = ByteBuffer.wrap(row);
    for (int y = 0; y < image.height(); y++) {
      for (int c = 0; c < channels.length; c++) {
        boolean whole = header.pixel_types().get(channels[c]) == TinyEXR.TINYEXR_PIXELTYPE_UINT;
        for (int x = 0; x < width; x++) {
          long plane = planes[y / tileHeight * across + x / tileWidth][c];
          int bits =
              MemoryUtil.memGetInt(plane + 4L * (y % tileHeight * tileWidth + x % tileWidth));
          floats.putFloat(
              (x * channels.length + c) * Float.BYTES,
              whole ? (float) Integer.toUnsignedLong(bits) : Float.intBitsToFloat(bits));
        }
      }
      replies.write(row);
    }
  }

  private static long[] planes(PointerBuffer all, int[] channels) {
    long[] planes = new long[channels.length];
    for (int i = 0; i < planes.length; i++) {
      planes[i] = all.get(channels[i]);
    }
    return planes;
  }

  private static void check(int status, PointerBuffer error) throws IOException {
    if (status != TinyEXR.TINYEXR_SUCCESS) {
      throw new IOException(error.get(0) == 0 ? "Error " + status : error.getStringASCII(0));
    }
  }
}
