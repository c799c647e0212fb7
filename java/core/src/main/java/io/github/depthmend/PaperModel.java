package io.github.depthmend;

import io.github.depthmend.internal.validation.Settings;
import io.github.depthmend.internal.validation.Settings.Setting;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The immutable parameters of {@link Preset#PAPER}. A level is 1/255 of the full range: of {@link
 * #depthRange()} for depth, and of black to white for colour.
 */
public final class PaperModel {
  /** How the result is tied to the enlarged input. */
  public enum DataTerm {
    /** The paper's: each pixel against a patch of the input, under the robust norm. */
    ROBUST_PATCH,
    /** Each pixel against its own input value, squared. */
    L2_PIXEL
  }

  /** How neighbours of a similar colour are tied to each other. */
  public enum SmoothnessTerm {
    /** The paper's robust norm. */
    ROBUST,
    /** The squared difference. */
    L2
  }

  private static final Settings.Schema ALL = new Settings.Schema(14);
  private static final Setting<OptionalDouble> ALPHA = ALL.optionalNumber("alpha", 0, 0.9999);
  private static final Setting<Integer> RADIUS = ALL.whole("radius", 4, 1, 8);
  private static final Setting<Double> SIGMA_SPACE = ALL.number("sigmaSpace", 4, 0.1, 1000);
  private static final Setting<Double> SIGMA_COLOR = ALL.number("sigmaColor", 10, 0.01, 1e4);
  private static final Setting<Double> BANDWIDTH = ALL.number("bandwidth", 7, 0.01, 1e4);
  private static final Setting<Double> MIN_BANDWIDTH = ALL.number("minBandwidth", 1, 0.01, 1e4);
  private static final Setting<Boolean> ADAPTIVE_BANDWIDTH = ALL.any("adaptiveBandwidth", true);
  private static final Setting<Double> BANDWIDTH_SMOOTHNESS =
      ALL.number("bandwidthSmoothness", 0.5, 0, 100);
  private static final Setting<Double> BANDWIDTH_STEP = ALL.number("bandwidthStep", 0.3, 0, 100);
  private static final Setting<DataTerm> DATA_TERM = ALL.any("dataTerm", DataTerm.ROBUST_PATCH);
  private static final Setting<SmoothnessTerm> SMOOTHNESS_TERM =
      ALL.any("smoothnessTerm", SmoothnessTerm.ROBUST);
  private static final Setting<OptionalDouble> DEPTH_RANGE =
      ALL.optionalNumber("depthRange", 1e-30, 1e30);
  private static final Setting<Double> CONVERGENCE = ALL.number("convergence", 0.05, 0, 255);
  private static final Setting<Integer> MAX_ITERATIONS = ALL.whole("maxIterations", 30, 1, 10_000);

  private final Settings values;

  private PaperModel(Settings values) {
    this.values = values;
  }

  /** {@return the parameters that the paper prints} */
  public static PaperModel printed() {
    return new PaperModel(ALL.defaults());
  }

  /** {@return the plain colour-weighted Markov random field: L2 in both terms} */
  public static PaperModel plainMrf() {
    return printed()
        .withDataTerm(DataTerm.L2_PIXEL)
        .withSmoothnessTerm(SmoothnessTerm.L2)
        .withAdaptiveBandwidth(false);
  }

  /** {@return the weight of smoothness, or empty for the paper's value at the frame's ratio} */
  public OptionalDouble alpha() {
    return values.get(ALPHA);
  }

  /**
   * {@return a copy with this weight of smoothness; the data term gets the rest}
   *
   * @param alpha from 0 to 0.9999
   */
  public PaperModel withAlpha(double alpha) {
    return with(ALPHA, OptionalDouble.of(alpha));
  }

  /** {@return the patch's radius in pixels} */
  public int radius() {
    return values.get(RADIUS);
  }

  /**
   * {@return a copy whose patch is {@code 2 * radius + 1} pixels wide; memory grows with its area}
   *
   * @param radius from 1 to 8; by default 4
   */
  public PaperModel withRadius(int radius) {
    return with(RADIUS, radius);
  }

  /** {@return the width of the spatial Gaussian in pixels} */
  public double sigmaSpace() {
    return values.get(SIGMA_SPACE);
  }

  /**
   * {@return a copy with this spatial Gaussian}
   *
   * @param sigmaSpace from 0.1 to 1000 pixels; by default 4
   */
  public PaperModel withSigmaSpace(double sigmaSpace) {
    return with(SIGMA_SPACE, sigmaSpace);
  }

  /** {@return the width of the colour Gaussian in levels} */
  public double sigmaColor() {
    return values.get(SIGMA_COLOR);
  }

  /**
   * {@return a copy with this colour Gaussian}
   *
   * @param sigmaColor from 0.01 to 10000 levels; by default 10
   */
  public PaperModel withSigmaColor(double sigmaColor) {
    return with(SIGMA_COLOR, sigmaColor);
  }

  /** {@return the starting bandwidth, lambda, in levels} */
  public double bandwidth() {
    return values.get(BANDWIDTH);
  }

  /**
   * {@return a copy whose robust norm starts with this bandwidth}
   *
   * @param bandwidth from 0.01 to 10000 levels; by default 7
   */
  public PaperModel withBandwidth(double bandwidth) {
    return with(BANDWIDTH, bandwidth);
  }

  /** {@return the floor of the adaptive bandwidth in levels} */
  public double minBandwidth() {
    return values.get(MIN_BANDWIDTH);
  }

  /**
   * {@return a copy whose adaptive bandwidth stays at or above this}
   *
   * @param minBandwidth from 0.01 to 10000 levels; by default 1
   */
  public PaperModel withMinBandwidth(double minBandwidth) {
    return with(MIN_BANDWIDTH, minBandwidth);
  }

  /** {@return whether each pixel's bandwidth adapts} */
  public boolean adaptiveBandwidth() {
    return values.get(ADAPTIVE_BANDWIDTH);
  }

  /**
   * {@return a copy whose bandwidth adapts at each pixel, or stays fixed}
   *
   * @param adaptiveBandwidth by default true
   */
  public PaperModel withAdaptiveBandwidth(boolean adaptiveBandwidth) {
    return with(ADAPTIVE_BANDWIDTH, adaptiveBandwidth);
  }

  /** {@return the smoothness of the bandwidth map, beta} */
  public double bandwidthSmoothness() {
    return values.get(BANDWIDTH_SMOOTHNESS);
  }

  /**
   * {@return a copy with this beta; its product with the step may be at most 0.25, the stable
   * limit}
   *
   * @param bandwidthSmoothness from 0 to 100; by default 0.5
   */
  public PaperModel withBandwidthSmoothness(double bandwidthSmoothness) {
    return with(BANDWIDTH_SMOOTHNESS, bandwidthSmoothness);
  }

  /** {@return the step size of the bandwidth's descent, tau} */
  public double bandwidthStep() {
    return values.get(BANDWIDTH_STEP);
  }

  /**
   * {@return a copy with this tau}
   *
   * @param bandwidthStep from 0 to 100; by default 0.3
   */
  public PaperModel withBandwidthStep(double bandwidthStep) {
    return with(BANDWIDTH_STEP, bandwidthStep);
  }

  /** {@return the data term} */
  public DataTerm dataTerm() {
    return values.get(DATA_TERM);
  }

  /**
   * {@return a copy with this data term}
   *
   * @param dataTerm by default {@link DataTerm#ROBUST_PATCH}
   */
  public PaperModel withDataTerm(DataTerm dataTerm) {
    return with(DATA_TERM, dataTerm);
  }

  /** {@return the smoothness term} */
  public SmoothnessTerm smoothnessTerm() {
    return values.get(SMOOTHNESS_TERM);
  }

  /**
   * {@return a copy with this smoothness term}
   *
   * @param smoothnessTerm by default {@link SmoothnessTerm#ROBUST}
   */
  public PaperModel withSmoothnessTerm(SmoothnessTerm smoothnessTerm) {
    return with(SMOOTHNESS_TERM, smoothnessTerm);
  }

  /**
   * {@return the depth that counts as 255 levels, or empty for 255 with 8-bit samples and a high
   * percentile of the valid samples otherwise}
   */
  public OptionalDouble depthRange() {
    return values.get(DEPTH_RANGE);
  }

  /**
   * {@return a copy in which this depth counts as 255 levels}
   *
   * @param depthRange positive, in the samples' units; it counts as at most a million times more or
   *     less than they are
   */
  public PaperModel withDepthRange(double depthRange) {
    return with(DEPTH_RANGE, OptionalDouble.of(depthRange));
  }

  /** {@return the mean change, in levels, below which iterating stops} */
  public double convergence() {
    return values.get(CONVERGENCE);
  }

  /**
   * {@return a copy that stops below this mean change, unless {@link Options#iterations()} is set}
   *
   * @param convergence from 0 to 255 levels; by default 0.05
   */
  public PaperModel withConvergence(double convergence) {
    return with(CONVERGENCE, convergence);
  }

  /** {@return the most iterations that run without converging} */
  public int maxIterations() {
    return values.get(MAX_ITERATIONS);
  }

  /**
   * {@return a copy that stops here at the latest, unless {@link Options#iterations()} is set}
   *
   * @param maxIterations from 1 to 10000; by default 30
   */
  public PaperModel withMaxIterations(int maxIterations) {
    return with(MAX_ITERATIONS, maxIterations);
  }

  private <T> PaperModel with(Setting<T> key, T value) {
    return new PaperModel(values.with(key, value));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PaperModel that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return "PaperModel" + values;
  }
}
