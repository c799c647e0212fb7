package io.github.depthmend.recordings.internal.bytes;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of phones' apps. What is absent or of another type throws {@link
 * IllegalArgumentException} with its key.
 */
public record Json(JsonObject object) {
  /** It has no fields if the file holds no object. */
  public static Json read(Location file) throws IOException {
    try {
      return new Json(
          JsonParser.parseString(Table.text(file.readAll())) instanceof JsonObject object
              ? object
              : new JsonObject());
    } catch (JsonParseException e) {
      return new Json(new JsonObject());
    }
  }

  public boolean has(String key) {
    return object.has(key);
  }

  public double number(String key) {
    return numberOf(object.get(key), key);
  }

  public double[] numbers(String key, int count) {
    return numbersOf(object.get(key), key, count);
  }

  /** The items of a list, or none. */
  public List<JsonElement> items(String key) {
    return object.get(key) instanceof JsonArray items ? items.asList() : List.of();
  }

  public static double numberOf(@Nullable JsonElement item, String key) {
    try {
      if (item instanceof JsonPrimitive number) {
        return number.getAsDouble();
      }
    } catch (NumberFormatException e) {
      // Named below.
    }
    throw new IllegalArgumentException(key);
  }

  public static double[] numbersOf(@Nullable JsonElement list, String key, int count) {
    if (!(list instanceof JsonArray items && items.size() == count)) {
      throw new IllegalArgumentException(key);
    }
    return items.asList().stream().mapToDouble(item -> numberOf(item, key)).toArray();
  }
}
