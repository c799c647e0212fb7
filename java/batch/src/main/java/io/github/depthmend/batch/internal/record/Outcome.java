package io.github.depthmend.batch.internal.record;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.Rejection;
import io.github.depthmend.frame.internal.text.Messages;
import io.github.depthmend.frame.internal.text.Text;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What became of one frame: a line of the report.
 *
 * @param message why it was not restored
 * @param details the fields of {@code restore}'s report, or none
 */
public record Outcome(
    Status status, @Nullable FramePaths paths, @Nullable String message, JsonObject details) {
  /** Raised only when a field is removed or changes its meaning. */
  private static final int FORMAT_VERSION = 1;

  public enum Status {
    RESTORED,
    /** An earlier run restored it from the same inputs and options. */
    UNCHANGED,
    FAILED,
    UNPAIRED
  }

  public static Outcome failed(FramePaths paths, Throwable cause) {
    String message = Messages.withFlags(String.valueOf(cause.getMessage()));
    return new Outcome(Status.FAILED, paths, message, new JsonObject());
  }

  public static Outcome of(Rejection rejection) {
    JsonObject files = new JsonObject();
    files.addProperty("depth", rejection.depth());
    files.addProperty("guide", rejection.guide());
    Status status = rejection.unpaired() ? Status.UNPAIRED : Status.FAILED;
    return new Outcome(status, null, rejection.message(), files);
  }

  /** The files that its remarks may name, the depth first. */
  List<String> files() {
    if (paths != null) {
      return Stream.concat(paths.inputs().stream(), paths.outputs().stream()).toList();
    }
    return Stream.of("depth", "guide")
        .map(details::get)
        .filter(JsonElement::isJsonPrimitive)
        .map(JsonElement::getAsString)
        .toList();
  }

  /** What to tell the user: the cause of a failure, or the notes on a frame just restored. */
  public List<String> remarks() {
    if (message != null) {
      return List.of(message);
    }
    return status == Status.RESTORED
        ? details.getAsJsonArray("notes").asList().stream().map(JsonElement::getAsString).toList()
        : List.of();
  }

  public JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("formatVersion", FORMAT_VERSION);
    json.addProperty("status", Text.of(status));
    json.addProperty("depth", paths == null ? null : paths.depth());
    json.addProperty("guide", paths == null ? null : paths.guide());
    json.addProperty("confidence", paths == null ? null : paths.confidence());
    json.addProperty("output", paths == null ? null : paths.output());
    if (paths != null) {
      paths.extras().forEach((extra, location) -> json.addProperty(extra.field(), location));
    }
    if (paths != null && paths.color() != null) {
      json.addProperty("color", paths.color());
    }
    json.addProperty("message", message);
    details.entrySet().forEach(field -> json.add(field.getKey(), field.getValue()));
    return json;
  }
}
