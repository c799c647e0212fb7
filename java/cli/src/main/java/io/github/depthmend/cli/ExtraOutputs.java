package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.Restoration;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.SampleType;
import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.frame.FrameFlags;
import io.github.depthmend.batch.internal.frame.ResultEncoder;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The maps, picture and point cloud that {@code restore} can write beside its result. */
final class ExtraOutputs {
  private static final MissingValues NO_HOLES = MissingValues.standard().withZeroValid();

  /**
   * The guide, the result and its uncertainty, which stay on the heap while the extras are made.
   */
  private static final int FRAME_BYTES = 3 + 2 * Float.BYTES;

  @Option(
      names = "--preview",
      paramLabel = "FILE",
      description = "Also write a sheet of guide, input, result, surfaces and uncertainty (.png).")
  private @Nullable Path preview;

  @Option(
      names = "--uncertainty",
      paramLabel = "FILE",
      description = "Also write a bound, in the output's units, that nine errors in ten are under.")
  private @Nullable Path uncertainty;

  @Option(
      names = "--bandwidth-map",
      paramLabel = "FILE",
      description = "Also write each pixel's final bandwidth, in the output's units.")
  private @Nullable Path bandwidthMap;

  @Option(
      names = "--filled-mask",
      paramLabel = "FILE",
      description = "Also write a mask that is 255 where a hole was filled in, and 0 elsewhere.")
  private @Nullable Path filledMask;

  @Mixin private final PointCloudFlags cloudFlags = new PointCloudFlags();

  private final Map<ResultPlane, Path> planes = new EnumMap<>(ResultPlane.class);
  private @Nullable PointCloud cloud;

  void plan(Outputs outputs, FrameFlags flags) throws DepthFileException {
    if (uncertainty != null) {
      flags.requireUncertainty("--uncertainty");
    }
    cloud = cloudFlags.cloud(flags).orElse(null);
    outputs.plan("--preview", preview, List.of("png"));
    planPlane(outputs, "--uncertainty", ResultPlane.UNCERTAINTY, uncertainty);
    planPlane(outputs, "--bandwidth-map", ResultPlane.BANDWIDTH, bandwidthMap);
    outputs.plan("--filled-mask", filledMask, DepthWriter.extensions());
    outputs.plan("--point-cloud", cloud == null ? null : cloud.path(), List.of("ply"));
  }

  private void planPlane(Outputs outputs, String flag, ResultPlane plane, @Nullable Path path)
      throws DepthFileException {
    if (path != null) {
      outputs.plan(flag, path, DepthWriter.extensions());
      planes.put(plane, path);
    }
  }

  /** Refuses, from the guide's header, extras that the heap cannot hold beside the result. */
  void requireRoom(ImageFile guide) {
    long pixels = (long) guide.width() * guide.height();
    int maps = preview != null ? 3 : !planes.isEmpty() || filledMask != null ? 2 : 0;
    int extraBytes = maps * Float.BYTES;
    if (cloud != null) {
      PointCloud.requireSize(pixels);
      extraBytes = Math.max(extraBytes, PointCloud.POINT_BYTES);
    }
    long need = pixels * (FRAME_BYTES + extraBytes);
    long limit = Runtime.getRuntime().maxMemory();
    if (extraBytes > 0 && need > limit) {
      throw new BadInputException(
          ("%s is %s x %s, so these outputs need at least %s MiB of Java heap, but its limit is %s"
                  + " MiB: raise -Xmx, or ask for --output alone.")
              .formatted(
                  guide.name(), guide.width(), guide.height(), (need >> 20) + 1, limit >> 20));
    }
  }

  void fill(
      Outputs outputs, Options options, ResultEncoder encoder, Frame frame, Restoration result)
      throws IOException {
    if (preview != null) {
      // Registered samples are depths, with NaN for their holes.
      Options shown =
          result.registered().isPresent()
              ? options.withQuantity(Quantity.DEPTH).withMissingValues(MissingValues.standard())
              : options;
      outputs.put(
          preview,
          Pictures.preview(
              result.registered().orElseGet(frame::depth), frame.guide(), shown, result));
    }
    for (Map.Entry<ResultPlane, Path> plane : planes.entrySet()) {
      Path path = plane.getValue();
      outputs.put(path, encoder.encode(result, plane.getKey(), path.toString()));
    }
    if (filledMask != null) {
      outputs.put(
          filledMask,
          DepthWriter.standard().withMissingValues(NO_HOLES),
          mask(result),
          SampleType.UNSIGNED_8);
    }
    if (cloud != null) {
      outputs.put(cloud.path(), cloud.encode(frame, result, encoder.factor()));
    }
  }

  private static DepthMap mask(Restoration result) {
    DepthMap depth = result.depth();
    byte[] mask = new byte[depth.width() * depth.height()];
    result.filled().stream().forEach(pixel -> mask[pixel] = (byte) 255);
    return DepthMap.ofUnsigned8(depth.width(), depth.height(), mask);
  }
}
