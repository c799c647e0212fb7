package io.github.depthmend.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Restoration;
import io.github.depthmend.Summary;
import io.github.depthmend.frame.internal.flags.FrameFlags;
import io.github.depthmend.frame.internal.flags.LocalSideFiles;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.output.RestoredFrame;
import io.github.depthmend.frame.internal.steps.FrameReport;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.frame.internal.steps.ResultEncoder;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Json;
import io.github.depthmend.frame.internal.text.Messages;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.ImageFile;
import io.github.depthmend.io.InputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "restore",
    customSynopsis = "depthmend restore --depth FILE [--guide FILE] --output FILE [OPTIONS]",
    description = "Restore one depth map at the size of its guide.")
final class RestoreCommand extends BaseCommand {
  private static final int MOST_REPEATS = 1_000_000;

  @Option(
      names = "--depth",
      paramLabel = "FILE",
      required = true,
      description = "The depth map, or with --calibration a point cloud.")
  private Path depth = UNSET;

  @Option(
      names = "--guide",
      paramLabel = "FILE",
      description =
          "A colour or grey image of the same view, 1 to 32 times as wide (default: none).")
  private @Nullable Path guide;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      required = true,
      description = "The result: .png at the input's bit depth, or float .npy, .tif or .pfm.")
  private Path output = UNSET;

  @Option(
      names = "--confidence",
      paramLabel = "FILE",
      description = "How far to trust each sample, at the depth map's size.")
  private @Nullable Path confidence;

  @Option(names = "--report", paramLabel = "FILE", description = "Also write a JSON report.")
  private @Nullable Path report;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Restore N times, and report the median time (default: 1).")
  private int repeat = 1;

  @Mixin private final ExtraOutputs extras = new ExtraOutputs();
  @Mixin private final FrameFlags flags = new FrameFlags();

  @Override
  public Integer call() throws IOException {
    SideFiles side = flags.readSideFiles(new LocalSideFiles());
    FrameSteps steps = flags.steps(side);
    if (repeat < 1 || repeat > MOST_REPEATS) {
      throw new BadInputException(
          "--repeat is %s, but must be from 1 to %s.".formatted(repeat, MOST_REPEATS));
    }
    Outputs outputs =
        new Outputs(
            Stream.concat(Stream.of(depth, guide, confidence), side.names().stream().map(Path::of))
                .toArray(Path[]::new));
    outputs.plan("--output", output, DepthWriter.extensions());
    outputs.plan("--report", report, List.of());
    extras.plan(outputs, flags);
    List<String> warnings = flags.warnings(false);
    warnings.forEach(this::tell);

    Frame frame;
    Restoration result;
    List<Summary> calls = new ArrayList<>();
    try (DepthRestorer restorer = DepthRestorer.create(steps.options())) {
      frame = read(steps, restorer);
      frame.notes().forEach(this::tell);
      result = restoreRepeatedly(steps, restorer, frame, calls);
    }

    List<String> remarks = steps.remarks(frame, result, depth.toString(), output.toString(), true);
    remarks.stream().skip(frame.notes().size()).forEach(this::tell);
    ResultEncoder encoder = steps.encoderFor(frame, output.toString());
    outputs.put(output, encoder.encode(result, output.toString()));
    extras.fill(
        outputs, depth.toString(), new RestoredFrame(frame, result, steps.options(), encoder));
    List<String> notes =
        Stream.of(warnings, remarks, outputs.notes())
            .flatMap(List::stream)
            .map(Messages::withFlags)
            .toList();
    FrameReport summary =
        new FrameReport(
            depth.toString(),
            guide == null ? null : guide.toString(),
            output.toString(),
            frame,
            calls,
            notes);
    if (report != null) {
      outputs.put(report, Json.indented(summary.toJson()).getBytes(UTF_8));
    }
    write(outputs);
    tell("Restored " + summary.toLine() + ".");
    return 0;
  }

  private Frame read(FrameSteps steps, DepthRestorer restorer) throws DepthFileException {
    InputFile depthFile = InputFile.open(depth);
    ImageFile guideFile = guide == null ? null : ImageFile.open(guide);
    if (guideFile != null) {
      extras.requireRoom(guideFile.name(), guideFile.width(), guideFile.height());
    }
    Frame frame =
        steps
            .reader()
            .readAny(
                depthFile,
                guideFile,
                confidence == null ? null : ImageFile.open(confidence),
                restorer);
    if (guideFile == null) {
      extras.requireRoom(depthFile.name(), frame.depth().width(), frame.depth().height());
    }
    return steps.prepare(frame);
  }

  private Restoration restoreRepeatedly(
      FrameSteps steps, DepthRestorer restorer, Frame frame, List<Summary> calls) {
    try (ProgressBar bar = progressBar("Restoring")) {
      while (true) {
        Restoration result =
            steps.restore(
                restorer,
                frame,
                depth.toString(),
                done -> bar.show((calls.size() + done) / repeat, ""));
        calls.add(result.summary());
        if (calls.size() == repeat) {
          return result;
        }
      }
    }
  }
}
