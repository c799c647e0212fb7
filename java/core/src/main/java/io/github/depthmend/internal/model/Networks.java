package io.github.depthmend.internal.model;

import io.github.depthmend.internal.Method;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A model's networks, one for each kind of pass. The arrays must not be changed. */
public record Networks(
    Method preset,
    int checksum,
    Pass sensor,
    Optional<Pass> polish,
    Optional<Surfaces> surfaces,
    Optional<Binned> binned,
    Pass enlarge,
    Optional<Finish> finish) {
  /** The largest file that is read. */
  public static final int MOST_BYTES = 16 << 20;

  public static final int FEATURES = 12;
  public static final int CONDITIONS = 12;
  public static final int OUTPUTS = 10;
  public static final int HINTS = 6;
  public static final int CELL_FEATURES = 20;
  public static final int FITS = 4;

  private static final Map<Method, Networks> BUILT_IN = new ConcurrentHashMap<>();

  /**
   * A convolution.
   *
   * @param weights by output, input, row and column; one that doubles its grid has the input first
   * @param byCondition what each condition adds to each bias, by output; may be empty
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Layer(
      int inputs, int outputs, int size, float[] weights, float[] bias, float[] byCondition) {}

  /** One level below the finest. */
  public record Level(Layer down, List<Layer> encoders, List<Layer> decoders, Layer up) {}

  /** The finest level's two layers, and the levels below it. */
  public record UNet(Layer entry, List<Level> levels, Layer head) {}

  /** A network, and the rounds of sweeps that it was trained with. */
  public record Pass(UNet network, int rounds) {}

  /**
   * The surface pass, which models have from version 2 on.
   *
   * @param degree 1 for planes alone, and 2 for quadrics too
   */
  public record Surfaces(UNet links, UNet choice, int degree) {}

  /** What runs on bins of 2 × 2 samples. The pass also predicts the hints. */
  public record Binned(Pass pass, Surfaces surfaces) {}

  /** Two layers that see one pixel. */
  public record Finish(Layer entry, Layer head) {}

  /** Throws {@link IllegalArgumentException} with the cause. */
  public static Networks read(byte[] content) {
    return new NetworksBuilder(TensorFile.parse(content)).build();
  }

  /** Of the accurate or the fast preset. */
  public static Networks builtIn(Method preset) {
    return BUILT_IN.computeIfAbsent(preset, unused -> read(builtInContent(preset)));
  }

  public static byte[] builtInContent(Method preset) {
    String name = preset.name().toLowerCase(Locale.ROOT) + ".model";
    try (InputStream in = Networks.class.getResourceAsStream(name)) {
      return Objects.requireNonNull(in, "depthmend's " + name + " is missing").readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
