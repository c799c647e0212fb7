package io.github.depthmend;

import static org.junit.jupiter.api.Named.named;

import io.github.depthmend.PaperModel.DataTerm;
import io.github.depthmend.PaperModel.SmoothnessTerm;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Parameters of the paper preset for tests. In all of them one level is one unit. */
public final class PaperCases {
  public static final PaperModel PRINTED = PaperModel.printed().withDepthRange(255);

  private PaperCases() {}

  public static Stream<Named<PaperModel>> variants() {
    return Stream.of(
        named("printed", PRINTED),
        named("fixed bandwidth", PRINTED.withAdaptiveBandwidth(false)),
        named("pixel data term", PRINTED.withDataTerm(DataTerm.L2_PIXEL)),
        named("L2 smoothness", PRINTED.withSmoothnessTerm(SmoothnessTerm.L2)),
        named("plain MRF", PaperModel.plainMrf().withDepthRange(255)));
  }

  /** Each parameter at the ends of its range. */
  public static Stream<Named<PaperModel>> extremes() {
    return Stream.of(
        named("no smoothness", PRINTED.withAlpha(0)),
        named("hardly any data", PRINTED.withAlpha(0.9999)),
        named("radius 1", PRINTED.withRadius(1)),
        named("flat patch of radius 8", PRINTED.withRadius(8).withSigmaSpace(1000)),
        named("no neighbours", PRINTED.withSigmaSpace(0.1)),
        named("only equal colours", PRINTED.withSigmaColor(0.01)),
        named("no colour", PRINTED.withSigmaColor(1e4)),
        named("narrowest bandwidth", PRINTED.withBandwidth(0.01).withMinBandwidth(0.01)),
        named("widest bandwidth", PRINTED.withBandwidth(1e4)),
        named("highest floor", PRINTED.withMinBandwidth(1e4)),
        named("longest step", PRINTED.withBandwidthStep(100).withBandwidthSmoothness(0)),
        named("most diffusion", PRINTED.withBandwidthStep(0.5)));
  }
}
