package io.github.depthmend.internal.jni;

import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;

/**
 * Off-heap memory that grows on demand. It comes from plain {@code calloc}, because both JavaCPP's
 * allocators and direct buffers are limited by the size of the heap.
 */
final class NativeBuffer {
  private Pointer memory = new Pointer();
  private long capacity;

  /** Returns at least this many bytes. They are zero when new, and kept unless it has to grow. */
  Pointer reserve(long bytes) {
    if (bytes > capacity) {
      free();
      Pointer allocated = Pointer.calloc(bytes, 1);
      if (allocated == null) {
        throw new OutOfMemoryError("Could not allocate " + bytes + " bytes off the heap.");
      }
      memory = allocated;
      capacity = bytes;
    }
    return memory;
  }

  /** Room for one of the native header's structs. */
  Pointer struct(Class<? extends Pointer> type) {
    return reserve(Loader.sizeof(type));
  }

  FloatPointer copyOf(float[] values) {
    return new FloatPointer(reserve((long) Float.BYTES * values.length))
        .put(values, 0, values.length);
  }

  void free() {
    Pointer.free(memory);
    memory = new Pointer();
    capacity = 0;
  }
}
