package io.github.depthmend.frame.internal.output;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Options;
import io.github.depthmend.Restoration;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.SampleType;
import io.github.depthmend.frame.internal.steps.ResultEncoder;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.EncodedDepth;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes the content of a frame's {@link Extra} files.
 *
 * @param cloud null unless one is asked for
 * @param painter null where there is no picture code, as on a cluster
 */
public record ExtraEncoder(@Nullable PointCloud cloud, @Nullable Painter painter) {
  public static final ExtraEncoder MAPS_ONLY = new ExtraEncoder(null, null);

  private static final MissingValues NO_HOLES = MissingValues.standard().withZeroValid();

  /** Draws the sheet of a frame as a PNG. Any thread may call it. */
  public interface Painter {
    byte[] preview(Frame frame, Restoration result, Options options) throws IOException;
  }

  /** {@code notes} takes a sentence on values that had to be changed to fit the name's format. */
  public byte[] encode(Extra extra, RestoredFrame restored, String name, Consumer<String> notes)
      throws IOException {
    Restoration result = restored.result();
    ResultEncoder encoder = restored.encoder();
    return switch (extra) {
      case UNCERTAINTY -> noted(encoder.encode(result, ResultPlane.UNCERTAINTY, name), notes);
      case BANDWIDTH_MAP -> noted(encoder.encode(result, ResultPlane.BANDWIDTH, name), notes);
      case FILLED_MASK ->
          DepthWriter.standard()
              .withMissingValues(NO_HOLES)
              .encode(mask(result), SampleType.UNSIGNED_8, name)
              .bytes();
      case POINT_CLOUD ->
          Objects.requireNonNull(cloud).encode(restored.frame(), result, encoder.factor());
      case PREVIEW ->
          Objects.requireNonNull(painter).preview(restored.frame(), result, restored.options());
    };
  }

  private static byte[] noted(EncodedDepth map, Consumer<String> notes) {
    map.notes().forEach(notes);
    return map.bytes();
  }

  private static DepthMap mask(Restoration result) {
    DepthMap depth = result.depth();
    byte[] mask = new byte[depth.width() * depth.height()];
    result.filled().stream().forEach(pixel -> mask[pixel] = (byte) 255);
    return DepthMap.ofUnsigned8(depth.width(), depth.height(), mask);
  }
}
