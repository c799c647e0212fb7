package io.github.depthmend;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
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

  /** Changed only between being copied and being handed to the constructor. */
  private static final class Values {
    OptionalDouble alpha = OptionalDouble.empty();
    int radius = 4;
    double sigmaSpace = 4;
    double sigmaColor = 10;
    double bandwidth = 7;
    double minBandwidth = 1;
    boolean adaptiveBandwidth = true;
    double bandwidthSmoothness = 0.5;
    double bandwidthStep = 0.3;
    DataTerm dataTerm = DataTerm.ROBUST_PATCH;
    SmoothnessTerm smoothnessTerm = SmoothnessTerm.ROBUST;
    OptionalDouble depthRange = OptionalDouble.empty();
    double convergence = 0.05;
    int maxIterations = 30;

    Values copy() {
      Values copy = new Values();
      copy.alpha = alpha;
      copy.radius = radius;
      copy.sigmaSpace = sigmaSpace;
      copy.sigmaColor = sigmaColor;
      copy.bandwidth = bandwidth;
      copy.minBandwidth = minBandwidth;
      copy.adaptiveBandwidth = adaptiveBandwidth;
      copy.bandwidthSmoothness = bandwidthSmoothness;
      copy.bandwidthStep = bandwidthStep;
      copy.dataTerm = dataTerm;
      copy.smoothnessTerm = smoothnessTerm;
      copy.depthRange = depthRange;
      copy.convergence = convergence;
      copy.maxIterations = maxIterations;
      return copy;
    }
  }

  private final Values values;

  private PaperModel(Values values) {
    this.values = values;
  }

  /** {@return the parameters that the paper prints} */
  public static PaperModel printed() {
    return new PaperModel(new Values());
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
    return values.alpha;
  }

  /**
   * {@return a copy with this weight of smoothness; the data term gets the rest}
   *
   * @param alpha from 0 to 0.9999
   */
  public PaperModel withAlpha(double alpha) {
    return with(copy -> copy.alpha = OptionalDouble.of(Checks.within("alpha", alpha, 0, 0.9999)));
  }

  /** {@return the patch's radius in pixels} */
  public int radius() {
    return values.radius;
  }

  /**
   * {@return a copy whose patch is {@code 2 * radius + 1} pixels wide; memory grows with its area}
   *
   * @param radius from 1 to 8; by default 4
   */
  public PaperModel withRadius(int radius) {
    return with(copy -> copy.radius = Checks.within("radius", radius, 1, 8));
  }

  /** {@return the width of the spatial Gaussian in pixels} */
  public double sigmaSpace() {
    return values.sigmaSpace;
  }

  /**
   * {@return a copy with this spatial Gaussian}
   *
   * @param sigmaSpace from 0.1 to 1000 pixels; by default 4
   */
  public PaperModel withSigmaSpace(double sigmaSpace) {
    return with(copy -> copy.sigmaSpace = Checks.within("sigmaSpace", sigmaSpace, 0.1, 1000));
  }

  /** {@return the width of the colour Gaussian in levels} */
  public double sigmaColor() {
    return values.sigmaColor;
  }

  /**
   * {@return a copy with this colour Gaussian}
   *
   * @param sigmaColor from 0.01 to 10000 levels; by default 10
   */
  public PaperModel withSigmaColor(double sigmaColor) {
    return with(copy -> copy.sigmaColor = Checks.within("sigmaColor", sigmaColor, 0.01, 1e4));
  }

  /** {@return the starting bandwidth, lambda, in levels} */
  public double bandwidth() {
    return values.bandwidth;
  }

  /**
   * {@return a copy whose robust norm starts with this bandwidth}
   *
   * @param bandwidth from 0.01 to 10000 levels; by default 7
   */
  public PaperModel withBandwidth(double bandwidth) {
    return with(copy -> copy.bandwidth = Checks.within("bandwidth", bandwidth, 0.01, 1e4));
  }

  /** {@return the floor of the adaptive bandwidth in levels} */
  public double minBandwidth() {
    return values.minBandwidth;
  }

  /**
   * {@return a copy whose adaptive bandwidth stays at or above this}
   *
   * @param minBandwidth from 0.01 to 10000 levels; by default 1
   */
  public PaperModel withMinBandwidth(double minBandwidth) {
    return with(copy -> copy.minBandwidth = Checks.within("minBandwidth", minBandwidth, 0.01, 1e4));
  }

  /** {@return whether each pixel's bandwidth adapts} */
  public boolean adaptiveBandwidth() {
    return values.adaptiveBandwidth;
  }

  /**
   * {@return a copy whose bandwidth adapts at each pixel, or stays fixed}
   *
   * @param adaptiveBandwidth by default true
   */
  public PaperModel withAdaptiveBandwidth(boolean adaptiveBandwidth) {
    return with(copy -> copy.adaptiveBandwidth = adaptiveBandwidth);
  }

  /** {@return the smoothness of the bandwidth map, beta} */
  public double bandwidthSmoothness() {
    return values.bandwidthSmoothness;
  }

  /**
   * {@return a copy with this beta; its product with the step may be at most 0.25, the stable
   * limit}
   *
   * @param bandwidthSmoothness from 0 to 100; by default 0.5
   */
  public PaperModel withBandwidthSmoothness(double bandwidthSmoothness) {
    return with(
        copy ->
            copy.bandwidthSmoothness =
                Checks.within("bandwidthSmoothness", bandwidthSmoothness, 0, 100));
  }

  /** {@return the step size of the bandwidth's descent, tau} */
  public double bandwidthStep() {
    return values.bandwidthStep;
  }

  /**
   * {@return a copy with this tau}
   *
   * @param bandwidthStep from 0 to 100; by default 0.3
   */
  public PaperModel withBandwidthStep(double bandwidthStep) {
    return with(copy -> copy.bandwidthStep = Checks.within("bandwidthStep", bandwidthStep, 0, 100));
  }

  /** {@return the data term} */
  public DataTerm dataTerm() {
    return values.dataTerm;
  }

  /**
   * {@return a copy with this data term}
   *
   * @param dataTerm by default {@link DataTerm#ROBUST_PATCH}
   */
  public PaperModel withDataTerm(DataTerm dataTerm) {
    return with(copy -> copy.dataTerm = Objects.requireNonNull(dataTerm, "dataTerm"));
  }

  /** {@return the smoothness term} */
  public SmoothnessTerm smoothnessTerm() {
    return values.smoothnessTerm;
  }

  /**
   * {@return a copy with this smoothness term}
   *
   * @param smoothnessTerm by default {@link SmoothnessTerm#ROBUST}
   */
  public PaperModel withSmoothnessTerm(SmoothnessTerm smoothnessTerm) {
    return with(
        copy -> copy.smoothnessTerm = Objects.requireNonNull(smoothnessTerm, "smoothnessTerm"));
  }

  /**
   * {@return the depth that counts as 255 levels, or empty for 255 with 8-bit samples and a high
   * percentile of the valid samples otherwise}
   */
  public OptionalDouble depthRange() {
    return values.depthRange;
  }

  /**
   * {@return a copy in which this depth counts as 255 levels}
   *
   * @param depthRange positive, in the samples' units
   */
  public PaperModel withDepthRange(double depthRange) {
    return with(
        copy ->
            copy.depthRange =
                OptionalDouble.of(Checks.within("depthRange", depthRange, 1e-30, 1e30)));
  }

  /** {@return the mean change, in levels, below which iterating stops} */
  public double convergence() {
    return values.convergence;
  }

  /**
   * {@return a copy that stops below this mean change, unless {@link Options#iterations()} is set}
   *
   * @param convergence from 0 to 255 levels; by default 0.05
   */
  public PaperModel withConvergence(double convergence) {
    return with(copy -> copy.convergence = Checks.within("convergence", convergence, 0, 255));
  }

  /** {@return the most iterations that run without converging} */
  public int maxIterations() {
    return values.maxIterations;
  }

  /**
   * {@return a copy that stops here at the latest, unless {@link Options#iterations()} is set}
   *
   * @param maxIterations from 1 to 10000; by default 30
   */
  public PaperModel withMaxIterations(int maxIterations) {
    return with(
        copy -> copy.maxIterations = Checks.within("maxIterations", maxIterations, 1, 10_000));
  }

  private PaperModel with(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new PaperModel(copy);
  }

  /** Every value by name: the one list behind equals, hashCode and toString. */
  private Map<String, Object> byName() {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("alpha", values.alpha);
    all.put("radius", values.radius);
    all.put("sigmaSpace", values.sigmaSpace);
    all.put("sigmaColor", values.sigmaColor);
    all.put("bandwidth", values.bandwidth);
    all.put("minBandwidth", values.minBandwidth);
    all.put("adaptiveBandwidth", values.adaptiveBandwidth);
    all.put("bandwidthSmoothness", values.bandwidthSmoothness);
    all.put("bandwidthStep", values.bandwidthStep);
    all.put("dataTerm", values.dataTerm);
    all.put("smoothnessTerm", values.smoothnessTerm);
    all.put("depthRange", values.depthRange);
    all.put("convergence", values.convergence);
    all.put("maxIterations", values.maxIterations);
    return all;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PaperModel that && byName().equals(that.byName());
  }

  @Override
  public int hashCode() {
    return byName().hashCode();
  }

  @Override
  public String toString() {
    return "PaperModel" + byName();
  }
}
