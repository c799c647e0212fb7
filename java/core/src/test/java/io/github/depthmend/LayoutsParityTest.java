package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each of the caller's types and layouts gives what floats and RGB do, on each back end. */
class LayoutsParityTest {
  private static final int WIDTH = 37;
  private static final int HEIGHT = 19;
  private static final int STRIDE = 41;
  private static final TestFrame FRAME =
      TestFrame.of(WIDTH, HEIGHT, WIDTH, HEIGHT).withHoles().edit((x, y, sample) -> (int) sample);

  /** Only the first can be used in place. */
  private enum Memory {
    DIRECT,
    SWAPPED,
    UNALIGNED,
    HEAP;

    /** For rows of up to four bytes a pixel. */
    ByteBuffer allocate() {
      int bytes = 4 * STRIDE * HEIGHT + 1;
      ByteBuffer buffer =
          this == HEAP ? ByteBuffer.allocate(bytes) : ByteBuffer.allocateDirect(bytes);
      return buffer
          .position(this == UNALIGNED ? 1 : 0)
          .slice()
          .order(this == SWAPPED ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
  }

  static Stream<Named<Options>> backends() {
    return Backends.of(Preset.FAST);
  }

  private static int placeOf(int pixel) {
    return pixel / WIDTH * STRIDE + pixel % WIDTH;
  }

  private static FrameBuffers samples(SampleType type, ByteBuffer memory) {
    for (int i = 0; i < FRAME.samples.length; i++) {
      switch (type) {
        case UNSIGNED_8 -> memory.put(placeOf(i), (byte) (int) FRAME.samples[i]);
        case UNSIGNED_16 -> memory.putShort(2 * placeOf(i), (short) (int) FRAME.samples[i]);
        case FLOAT -> memory.putFloat(4 * placeOf(i), FRAME.samples[i]);
      }
    }
    return switch (type) {
      case UNSIGNED_8 -> FrameBuffers.ofUnsigned8(WIDTH, HEIGHT, memory, STRIDE);
      case UNSIGNED_16 -> FrameBuffers.ofUnsigned16(WIDTH, HEIGHT, memory.asShortBuffer(), STRIDE);
      case FLOAT -> FrameBuffers.ofFloat(WIDTH, HEIGHT, memory.asFloatBuffer(), STRIDE);
    };
  }

  private static FrameBuffers guided(FrameBuffers buffers, PixelLayout layout, ByteBuffer memory) {
    for (int i = 0; i < FRAME.rgb.length; i++) {
      int channel = layout.name().indexOf("RGB".charAt(i % 3));
      memory.put(layout.bytes * placeOf(i / 3) + channel, FRAME.rgb[i]);
    }
    return buffers.withGuide(WIDTH, HEIGHT, layout, memory, layout.bytes * STRIDE);
  }

  private static float[] restored(Restorer restorer, FrameBuffers buffers, ByteBuffer memory) {
    FloatBuffer result = memory.asFloatBuffer();
    restorer.restore(buffers.withResult(result, STRIDE));
    return DepthMap.ofFloat(WIDTH, HEIGHT, result, STRIDE).toFloatArray();
  }

  @ParameterizedTest
  @MethodSource("backends")
  void samplesAndResultsMayBeOfAnyTypeAndShareTheirMemory(Options options) {
    float[] expected = FRAME.restored(options);
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      for (Memory kind : Memory.values()) {
        for (SampleType type : SampleType.values()) {
          ByteBuffer memory = kind.allocate();
          FrameBuffers buffers = guided(samples(type, memory), PixelLayout.RGB, kind.allocate());
          ShortBuffer shorts = kind.allocate().asShortBuffer();
          restorer.restore(buffers.withResult(shorts, STRIDE));
          assertThat(IntStream.range(0, expected.length))
              .allMatch(i -> shorts.get(placeOf(i)) == Math.round(expected[i]));
          assertThat(restored(restorer, buffers, memory))
              .as("%s, %s", kind, type)
              .isEqualTo(expected);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("backends")
  void guidesMayHaveAnyLayout(Options options) {
    float[] expected = FRAME.restored(options);
    Guide guide = FRAME.guide();
    FrameBuffers depth = samples(SampleType.FLOAT, Memory.HEAP.allocate());
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      for (Memory kind : List.of(Memory.DIRECT, Memory.SWAPPED, Memory.HEAP)) {
        for (PixelLayout layout : List.of(PixelLayout.BGR, PixelLayout.RGBA, PixelLayout.BGRA)) {
          assertThat(restored(restorer, guided(depth, layout, kind.allocate()), kind.allocate()))
              .as("%s, %s", kind, layout)
              .isEqualTo(expected);
        }
        IntBuffer ints = kind.allocate().asIntBuffer();
        for (int i = 0; i < expected.length; i++) {
          ints.put(placeOf(i), i << 24 | guide.rgb(i % WIDTH, i / WIDTH));
        }
        assertThat(
                restored(restorer, depth.withGuide(WIDTH, HEIGHT, ints, STRIDE), kind.allocate()))
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("backends")
  void bytesOfConfidenceAreScaledAsAMapOfThemIs(Options options) {
    // Plain levels, a mask, and ARKit's three as it and as some apps give them.
    int[][] kinds = {{0, 3, 40, 200}, {0, 255}, {0, 1, 2}, {0, 127, 255}, {0, 128, 255}, {0, 1}};
    FrameBuffers frame =
        guided(
            samples(SampleType.FLOAT, Memory.HEAP.allocate()),
            PixelLayout.RGB,
            Memory.HEAP.allocate());
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      for (int[] levels : kinds) {
        byte[] bytes = new byte[WIDTH * HEIGHT];
        for (int i = 0; i < bytes.length; i++) {
          bytes[i] = (byte) levels[i * i / 7 % levels.length];
        }
        DepthMap weighted =
            FRAME.depth().withConfidence(Confidence.ofUnsigned8(WIDTH, HEIGHT, bytes));
        assertThat(
                restored(
                    restorer, frame.withConfidence(ByteBuffer.wrap(bytes)), Memory.HEAP.allocate()))
            .isEqualTo(restorer.restore(weighted, FRAME.guide()).depth().toFloatArray());
      }
    }
  }
}
