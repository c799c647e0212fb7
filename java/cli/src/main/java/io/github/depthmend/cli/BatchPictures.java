package io.github.depthmend.cli;

import io.github.depthmend.Options;
import io.github.depthmend.Restoration;
import io.github.depthmend.batch.internal.run.BatchRun;
import io.github.depthmend.cli.view.ViewPage;
import io.github.depthmend.frame.internal.output.RestoredFrame;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The previews and the page of a batch. */
final class BatchPictures implements BatchRun.Studio {
  private final double @Nullable [] intrinsics;
  private @Nullable ViewPage page;

  BatchPictures(double @Nullable [] intrinsics) {
    this.intrinsics = intrinsics;
  }

  @Override
  public byte[] preview(Frame frame, Restoration result, Options options) throws IOException {
    return ExtraOutputs.preview(frame, result, options);
  }

  @Override
  public int beginPage(Options options, int frames) {
    page = new ViewPage(options, frames).withIntrinsics(intrinsics);
    return ViewPage.MOST_FRAMES;
  }

  @Override
  public void show(int index, String name, RestoredFrame restored) throws IOException {
    ExtraOutputs.addTo(Objects.requireNonNull(page), index, name, restored);
  }

  /** Empty if no frame was restored for it. */
  Optional<ViewPage> page() {
    return Optional.ofNullable(page).filter(filled -> !filled.isEmpty());
  }
}
