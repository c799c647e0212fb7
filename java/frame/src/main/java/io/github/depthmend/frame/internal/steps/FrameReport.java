package io.github.depthmend.frame.internal.steps;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.github.depthmend.EdgeShift;
import io.github.depthmend.Points;
import io.github.depthmend.Summary;
import io.github.depthmend.frame.internal.text.Json;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.Frame;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The report on one restored frame.
 *
 * @param calls the summary of each library call on it; times are their medians
 * @param notes what the user was told about its files
 */
public record FrameReport(
    String depth,
    @Nullable String guide,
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
    boolean scan = frame.points().isPresent();
    json.addProperty("depthWidth", scan ? null : frame.depth().width());
    json.addProperty("depthHeight", scan ? null : frame.depth().height());
    json.addProperty("points", frame.points().map(Points::size).orElse(null));
    json.addProperty("width", frame.guide().width());
    json.addProperty("height", frame.guide().height());
    json.addProperty("orientation", frame.orientation().exifValue());
    json.addProperty("missingShare", summary.missingShare());
    json.addProperty("guessedShare", summary.guessedShare());
    json.addProperty("edgeShift", summary.shift().map(EdgeShift::pixels).orElse(null));
    json.addProperty("edgeShiftX", summary.shift().map(EdgeShift::x).orElse(null));
    json.addProperty("edgeShiftY", summary.shift().map(EdgeShift::y).orElse(null));
    json.addProperty("edgeShiftClear", summary.shift().map(EdgeShift::isClear).orElse(null));
    json.addProperty(
        "correctedShift", summary.correctedShift().map(EdgeShift::pixels).orElse(null));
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
    json.addProperty("registrationSeconds", median(Summary::registrationSeconds));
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
        "%s to %d x %d in %.3f s%s (%s, %s, %d thread%s%s)",
        frame
            .points()
            .map(points -> points.size() + " points")
            .orElseGet(() -> frame.depth().width() + " x " + frame.depth().height()),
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
