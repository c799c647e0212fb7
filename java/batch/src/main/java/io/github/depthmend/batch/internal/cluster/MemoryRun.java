package io.github.depthmend.batch.internal.cluster;

import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.sources.FileSource;
import io.github.depthmend.batch.internal.sources.PoseChoice;
import io.github.depthmend.batch.internal.workers.EncodedFrame;
import io.github.depthmend.batch.internal.workers.FrameEncoder;
import io.github.depthmend.batch.internal.workers.FrameWorker;
import io.github.depthmend.frame.internal.flags.FrameFlags;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.output.Extra;
import io.github.depthmend.frame.internal.output.ExtraEncoder;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Json;
import io.github.depthmend.frame.internal.text.Parsers;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.InputFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Restores frames whose files are in memory, by flags that were checked on another machine. */
public final class MemoryRun implements Serializable {
  private static final long serialVersionUID = 1;

  /** {@code files} is empty, or has the result and then one for each of {@link #planeNames}. */
  public record Restored(
      String status, @Nullable String message, String report, List<byte[]> files) {}

  private static final class Flags {
    @Option(names = "--uncertainty")
    private boolean uncertainty;

    @Mixin private final FrameFlags frame = new FrameFlags();
  }

  private final String[] args;
  private final SideFiles side;

  /** Throws if a flag, or a file that it names, is wrong. */
  public MemoryRun(String[] args, SideFiles.Source files) throws IOException {
    this.args = args.clone();
    Flags flags = flags();
    if (flags.uncertainty) {
      flags.frame.requireUncertainty("--uncertainty");
    }
    side = flags.frame.readSideFiles(files);
    flags.frame.steps(side);
  }

  private Flags flags() {
    Flags flags = new Flags();
    Parsers.of(flags).parseArgs(args);
    return flags;
  }

  private List<Extra> planes() {
    return flags().uncertainty ? List.of(Extra.UNCERTAINTY) : List.of();
  }

  public List<String> planeNames() {
    return planes().stream().map(Text::of).toList();
  }

  public Worker open(int cores, BooleanSupplier cancelled) throws DepthFileException {
    return new Worker(flags().frame.steps(side), planes(), cores, cancelled);
  }

  /** One restorer, for one thread. */
  public static final class Worker implements AutoCloseable {
    /** One in so many has its edges checked. */
    private static final int ROWS_PER_SAMPLE = 100;

    private final Map<String, byte[]> inputs = new HashMap<>();
    private final Options options;
    private final List<Extra> planes;
    private final FrameWorker worker;
    private long rows;

    private Worker(FrameSteps steps, List<Extra> planes, int cores, BooleanSupplier cancelled) {
      this.options = steps.options();
      this.planes = planes;
      this.worker =
          new FrameWorker(
              new FrameEncoder(
                  steps,
                  ExtraEncoder.MAPS_ONLY,
                  new FileSource(steps.reader(), this::input, PoseChoice.OWN),
                  FrameEncoder.Witness.NONE),
              options.threads().orElse(cores),
              cancelled);
    }

    /** Without a column of guides, frames are not {@code guided}. */
    public Restored restore(
        String name,
        boolean guided,
        byte @Nullable [] depth,
        byte @Nullable [] guide,
        byte @Nullable [] confidence)
        throws IOException {
      SortedMap<Extra, String> names = new TreeMap<>();
      planes.forEach(plane -> names.put(plane, name));
      FramePaths paths =
          new FramePaths(
              name,
              name + " (depth)",
              guided ? name + " (guide)" : null,
              confidence == null ? null : name + " (confidence)",
              name,
              names,
              null,
              rows++ % ROWS_PER_SAMPLE == 0);
      inputs.clear();
      inputs.put(paths.depth(), depth);
      inputs.put(paths.guide(), guide);
      inputs.put(paths.confidence(), confidence);
      EncodedFrame result = worker.restore(paths, options);
      Outcome outcome = result.outcome();
      return new Restored(
          Text.of(outcome.status()),
          outcome.message(),
          Json.line(outcome.toJson()).strip(),
          result.contents());
    }

    private InputFile input(String name) {
      byte[] content = inputs.get(name);
      if (content == null) {
        throw new BadInputException(name + " is null: give the file's content.");
      }
      return InputFile.of(name, content);
    }

    @Override
    public void close() {
      worker.close();
    }
  }
}
