package io.github.depthmend.cli;

import io.github.depthmend.MissingValues;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.Restoration;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.cli.view.ViewPage;
import io.github.depthmend.frame.internal.flags.FrameFlags;
import io.github.depthmend.frame.internal.flags.PointCloudFlags;
import io.github.depthmend.frame.internal.output.Extra;
import io.github.depthmend.frame.internal.output.ExtraEncoder;
import io.github.depthmend.frame.internal.output.PointCloud;
import io.github.depthmend.frame.internal.output.RestoredFrame;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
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

  @Option(
      names = "--point-cloud",
      paramLabel = "FILE",
      description =
          "Also write a coloured point cloud (.ply). Needs --intrinsics or --calibration.")
  private @Nullable Path pointCloud;

  @Option(
      names = "--view",
      paramLabel = "FILE",
      description = "Also write a page that shows input and result in 3D (.html).")
  private @Nullable Path view;

  @Mixin private final PointCloudFlags cloudFlags = new PointCloudFlags();

  private final Map<Extra, Path> files = new EnumMap<>(Extra.class);
  private @Nullable PointCloud cloud;

  void plan(Outputs outputs, FrameFlags flags) throws DepthFileException {
    if (uncertainty != null) {
      flags.requireUncertainty("--uncertainty");
    }
    cloud = cloudFlags.cloud(flags, pointCloud != null, view != null, false).orElse(null);
    plan(outputs, Extra.PREVIEW, preview);
    plan(outputs, Extra.UNCERTAINTY, uncertainty);
    plan(outputs, Extra.BANDWIDTH_MAP, bandwidthMap);
    plan(outputs, Extra.FILLED_MASK, filledMask);
    plan(outputs, Extra.POINT_CLOUD, pointCloud);
    outputs.plan("--view", view, ViewPage.EXTENSIONS);
  }

  private void plan(Outputs outputs, Extra extra, @Nullable Path path) throws DepthFileException {
    if (path != null) {
      outputs.plan(
          extra.flag(), path, extra.extension().map(List::of).orElse(DepthWriter.extensions()));
      files.put(extra, path);
    }
  }

  /** Refuses, from the guide's header, extras that the heap cannot hold beside the result. */
  void requireRoom(String name, int width, int height) {
    long pixels = (long) width * height;
    int maps = preview != null || view != null ? 3 : files.size() > (cloud == null ? 0 : 1) ? 2 : 0;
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
              .formatted(name, width, height, (need >> 20) + 1, limit >> 20));
    }
  }

  void fill(Outputs outputs, String name, RestoredFrame restored) throws IOException {
    ExtraEncoder encoder = new ExtraEncoder(cloud, ExtraOutputs::preview);
    for (Map.Entry<Extra, Path> file : files.entrySet()) {
      Path path = file.getValue();
      outputs.put(path, encoder.encode(file.getKey(), restored, path.toString(), outputs::note));
    }
    if (view != null) {
      ViewPage page = new ViewPage(restored.options(), 1).withIntrinsics(cloudFlags.intrinsics());
      addTo(page, 0, name, restored);
      outputs.put(view, page.toHtml());
    }
  }

  static void addTo(ViewPage page, int index, String name, RestoredFrame restored)
      throws IOException {
    Frame frame = restored.frame();
    page.add(
        index,
        name,
        frame.points().isPresent() ? null : frame.depth(),
        frame.guide(),
        restored.result(),
        restored.encoder().factor());
  }

  static byte[] preview(Frame frame, Restoration result, Options options) throws IOException {
    // Registered samples are depths, with NaN for their holes.
    Options shown =
        result.registered().isPresent()
            ? options.withQuantity(Quantity.DEPTH).withMissingValues(MissingValues.standard())
            : options;
    return Outputs.png(
        Pictures.preview(
            result.registered().orElseGet(frame::depth), frame.guide(), shown, result));
  }
}
