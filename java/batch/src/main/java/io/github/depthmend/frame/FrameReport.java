package io.github.depthmend.frame;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.github.depthmend.Summary;
import io.github.depthmend.io.Frame;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * The report on one restored frame.
 *
 * @param calls the summary of each library call on it; times are their medians
 * @param notes what the user was told about its files
 */
public record FrameReport(
    String depth,
    String guide,
    String output,
    Frame frame,
    List<Summary> calls,
    List<String> notes) {
  /** Raised only when a field is removed or changes its meaning. */
  private static final int FORMAT_VERSION = 1;

  public JsonObject toJson() {
    Summary summary = calls.get(0);
    JsonObject json = new JsonObject();
    json.addProperty("formatVersion", FORMAT_VERSION);
    json.addProperty("depth", depth);
    json.addProperty("guide", guide);
    json.addProperty("output", output);
    json.addProperty("depthWidth", frame.depth().width());
    json.addProperty("depthHeight", frame.depth().height());
    json.addProperty("width", frame.guide().width());
    json.addProperty("height", frame.guide().height());
    json.addProperty("orientation", frame.orientation().exifValue());
    json.addProperty("missingShare", summary.missingShare());
    json.addProperty("preset", Text.of(summary.preset()));
    json.addProperty("backend", Text.of(summary.backend()));
    json.addProperty("instructionSet", summary.instructionSet().map(Text::of).orElse("none"));
    json.addProperty("threads", summary.threads());
    json.addProperty("iterations", summary.iterations());
    json.addProperty("solverSteps", summary.solverSteps());
    json.addProperty("stopReason", Text.of(summary.stopReason()));
    json.addProperty("noise", Json.orNull(summary.noise()));
    json.addProperty("noiseModel", summary.noiseModel().map(Text::of).orElse(null));
    json.addProperty("repeat", calls.size());
    json.addProperty("solveSeconds", median(Summary::totalSeconds));
    json.addProperty("assemblySeconds", median(Summary::assemblySeconds));
    json.addProperty("linearSolverSeconds", median(Summary::solverSeconds));
    JsonArray sentences = new JsonArray();
    notes.forEach(sentences::add);
    json.add("notes", sentences);
    return json;
  }

  /** The gist, for a person. */
  public String toLine() {
    Summary summary = calls.get(0);
    return String.format(
        Locale.ROOT,
        "%d x %d to %d x %d in %.3f s%s (%s, %s, %d thread%s%s)",
        frame.depth().width(),
        frame.depth().height(),
        frame.guide().width(),
        frame.guide().height(),
        median(Summary::totalSeconds),
        calls.size() > 1 ? ", the median of " + calls.size() : "",
        Text.of(summary.preset()),
        summary.instructionSet().map(set -> "native " + Text.of(set)).orElse("java"),
        summary.threads(),
        summary.threads() == 1 ? "" : "s",
        summary.noise().isPresent()
            ? ", noise " + Text.number(summary.noise().getAsDouble(), 3)
            : "");
  }

  private double median(ToDoubleFunction<Summary> seconds) {
    double[] sorted = calls.stream().mapToDouble(seconds).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
