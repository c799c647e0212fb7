package io.github.depthmend.internal.jni;

import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_image;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_target;
import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Hands images to the native library: in place where it can reach them, and else through a copy.
 */
final class NativeImages {
  private NativeImages() {}

  /** Heap arrays cannot be pinned, since the call reports its progress to Java. */
  private static boolean isReachable(Image image) {
    Buffer buffer = image.buffer();
    return buffer.isDirect()
        && orderOf(buffer).equals(ByteOrder.nativeOrder())
        && new Pointer(buffer).address() % image.format().elementBytes == 0
        && strideOf(image) <= Integer.MAX_VALUE;
  }

  private static ByteOrder orderOf(Buffer buffer) {
    if (buffer instanceof FloatBuffer floats) {
      return floats.order();
    }
    if (buffer instanceof ShortBuffer shorts) {
      return shorts.order();
    }
    return buffer instanceof IntBuffer ints ? ints.order() : ByteOrder.nativeOrder();
  }

  /** The memory that {@link #standIn} takes. */
  static long bytesFor(Image image) {
    Format format = image.format();
    return isReachable(image)
        ? 0
        : (long) image.width() * image.height() * format.elements * format.elementBytes;
  }

  /** The image itself, or one of its shape in {@code memory}. */
  static Image standIn(Image image, NativeBuffer memory) {
    long length = bytesFor(image);
    if (length == 0) {
      return image;
    }
    ByteBuffer bytes =
        new BytePointer(memory.reserve(length)).capacity(length).limit(length).asByteBuffer();
    return Image.packed(
        image.width(),
        image.height(),
        image.format(),
        switch (image.format()) {
          case FLOAT -> bytes.asFloatBuffer();
          case UINT16 -> bytes.asShortBuffer();
          case PACKED_RGB -> bytes.asIntBuffer();
          case UINT8, RGB, BGR, RGBA, BGRA -> bytes;
        });
  }

  /** Copies unless one is the other's own stand-in. */
  @SuppressWarnings("ReferenceEquality")
  static void copy(Image from, Image to) {
    if (from != to) {
      from.copyTo(to);
    }
  }

  static void writeInput(@Nullable Image image, NativeBuffer memory, depthmend_image struct) {
    if (image == null) {
      struct.data(null);
      return;
    }
    Image near = standIn(image, memory);
    copy(image, near);
    struct
        .data(new Pointer(near.buffer()))
        .format(code(near.format()))
        .width(near.width())
        .height(near.height())
        .stride(strideOf(near));
  }

  /** Of a stand-in. */
  static void writeOutput(@Nullable Image near, depthmend_target struct) {
    if (near == null) {
      struct.data(null);
    } else {
      struct.data(new Pointer(near.buffer())).format(code(near.format())).stride(strideOf(near));
    }
  }

  private static long strideOf(Image image) {
    return (long) image.stride() * image.format().elementBytes;
  }

  private static int code(Format format) {
    return switch (format) {
      case FLOAT -> Depthmend.DEPTHMEND_FORMAT_FLOAT;
      case UINT8 -> Depthmend.DEPTHMEND_FORMAT_UINT8;
      case UINT16 -> Depthmend.DEPTHMEND_FORMAT_UINT16;
      case RGB -> Depthmend.DEPTHMEND_FORMAT_RGB;
      case BGR -> Depthmend.DEPTHMEND_FORMAT_BGR;
      case RGBA -> Depthmend.DEPTHMEND_FORMAT_RGBA;
      // Every platform with a native library is little-endian.
      case BGRA, PACKED_RGB -> Depthmend.DEPTHMEND_FORMAT_BGRA;
    };
  }
}
