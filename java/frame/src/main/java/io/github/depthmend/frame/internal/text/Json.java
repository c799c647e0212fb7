package io.github.depthmend.frame.internal.text;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The JSON of all reports, in which a field is never left out: what is not known is null. */
public final class Json {
  private static final Gson ONE_LINE = style().create();

  private Json() {}

  public static String line(JsonObject object) {
    return ONE_LINE.toJson(object) + "\n";
  }

  public static String indented(JsonObject object) {
    return style().setPrettyPrinting().create().toJson(object) + "\n";
  }

  /** JSON has no infinity, so that is null too. */
  public static @Nullable Double orNull(OptionalDouble value) {
    return value.isPresent() && Double.isFinite(value.getAsDouble()) ? value.getAsDouble() : null;
  }

  private static GsonBuilder style() {
    return new GsonBuilder().serializeNulls().disableHtmlEscaping();
  }
}
