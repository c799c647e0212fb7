package io.github.depthmend.batch.internal.flags;

import io.github.depthmend.frame.internal.output.Extra;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name a folder for each kind of file beside a batch's results. */
public final class ExtraFolders {
  /** Stands for {@code --uncertainty} without a folder. No argument can hold it. */
  private static final String IN_BAG = "\0";

  @Option(
      names = "--uncertainty",
      paramLabel = "DIR",
      arity = "0..1",
      fallbackValue = IN_BAG,
      description =
          "A folder for each result's uncertainty, under the same name. A bag needs none.")
  private @Nullable String uncertainty;

  @Option(
      names = "--bandwidth-map",
      paramLabel = "DIR",
      description = "The same for each pixel's final bandwidth.")
  private @Nullable String bandwidthMap;

  @Option(
      names = "--filled-mask",
      paramLabel = "DIR",
      description = "The same for masks that are 255 where a hole was filled in.")
  private @Nullable String filledMask;

  @Option(
      names = "--point-cloud",
      paramLabel = "DIR",
      description =
          "The same for point clouds (.ply). Needs --intrinsics, --calibration or a recording.")
  private @Nullable String pointCloud;

  @Option(
      names = "--preview",
      paramLabel = "DIR",
      description = "The same for sheets of guide, input and result (.png).")
  private @Nullable String preview;

  public SortedMap<Extra, String> folders() {
    SortedMap<Extra, String> folders = new TreeMap<>();
    BiConsumer<Extra, @Nullable String> add =
        (extra, folder) -> {
          if (folder != null && !folder.equals(IN_BAG)) {
            folders.put(extra, folder);
          }
        };
    add.accept(Extra.UNCERTAINTY, uncertainty);
    add.accept(Extra.BANDWIDTH_MAP, bandwidthMap);
    add.accept(Extra.FILLED_MASK, filledMask);
    add.accept(Extra.POINT_CLOUD, pointCloud);
    add.accept(Extra.PREVIEW, preview);
    return folders;
  }

  /** With a folder or without. */
  public boolean wantsUncertainty() {
    return uncertainty != null;
  }
}
