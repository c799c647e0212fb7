package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A part of a document, whose complaints name the field.
 *
 * @param path of this part, with its final dot
 */
record Fields(JsonObject object, String path) {
  private static final String NUMBER = "[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?";

  boolean has(String key) {
    return object.has(key) && !object.get(key).isJsonNull();
  }

  /** The first of these that it has. */
  Optional<String> find(String... keys) {
    return Arrays.stream(keys).filter(this::has).findFirst();
  }

  private JsonElement get(String key) throws FormatException {
    if (!has(key)) {
      throw new FormatException("lacks the field " + path + key + ": add it");
    }
    return object.get(key);
  }

  Fields child(String key) throws FormatException {
    return part(get(key), key);
  }

  List<Fields> children(String key) throws FormatException {
    if (!(get(key) instanceof JsonArray items)) {
      throw wrong(key, "no list");
    }
    List<Fields> children = new ArrayList<>();
    for (JsonElement item : items) {
      children.add(part(item, key));
    }
    return children;
  }

  private Fields part(JsonElement element, String key) throws FormatException {
    if (!(element instanceof JsonObject inner)) {
      throw wrong(key, "no group of fields");
    }
    return new Fields(inner, path + key + ".");
  }

  String text(String key) throws FormatException {
    if (!get(key).isJsonPrimitive()) {
      throw wrong(key, "no single value");
    }
    return get(key).getAsString().replace("\"", "").strip();
  }

  double number(String key) throws FormatException {
    return numbers(key, 1)[0];
  }

  int whole(String key) throws FormatException {
    double number = number(key);
    if (number != (int) number) {
      throw wrong(key, "no whole number");
    }
    return (int) number;
  }

  double[] numbers(String key, int count) throws FormatException {
    double[] numbers = numbers(key);
    if (numbers.length != count) {
      throw wrong(key, "%s numbers, but needs %s".formatted(numbers.length, count));
    }
    return numbers;
  }

  /**
   * From a list, rows of them, a matrix's {@code data}, a vector's letters, or text with spaces.
   */
  double[] numbers(String key) throws FormatException {
    List<String> words = new ArrayList<>();
    collect(get(key), words);
    double[] numbers = new double[words.size()];
    for (int i = 0; i < numbers.length; i++) {
      String word = words.get(i);
      numbers[i] =
          word.length() < 100 && word.matches(NUMBER) ? Double.parseDouble(word) : Double.NaN;
      if (!Double.isFinite(numbers[i])) {
        throw wrong(
            key, "\"%.20s\", which is no finite number with a decimal point".formatted(word));
      }
    }
    return numbers;
  }

  private static void collect(JsonElement element, List<String> words) {
    if (element instanceof JsonArray items) {
      items.forEach(item -> collect(item, words));
    } else if (element instanceof JsonObject group) {
      for (String key : List.of("data", "x", "y", "z", "w")) {
        if (group.has(key)) {
          collect(group.get(key), words);
        }
      }
    } else {
      String text = element.isJsonNull() ? "null" : element.getAsString().strip();
      words.addAll(text.isEmpty() ? List.of() : List.of(text.split("\\s+", -1)));
    }
  }

  /** The rotation is a matrix, or a quaternion of x, y, z and w. */
  Pose pose(String rotation, String translation) throws FormatException {
    boolean quaternion = numbers(rotation).length == 4;
    double[] turn = numbers(rotation, quaternion ? 4 : 9);
    double[] shift = numbers(translation, 3);
    return checked(
        rotation, () -> quaternion ? Pose.ofQuaternion(turn, shift) : Pose.of(turn, shift));
  }

  /** From three or four rows of four. */
  Pose pose(String key) throws FormatException {
    double[] m = numbers(key, numbers(key).length == 16 ? 16 : 12);
    double[] rotation = {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]};
    return checked(key, () -> Pose.of(rotation, new double[] {m[3], m[7], m[11]}));
  }

  /** Turns the library's refusal of a field's value into one of the file. */
  <T> T checked(String key, Supplier<T> making) throws FormatException {
    try {
      return making.get();
    } catch (IllegalArgumentException e) {
      String cause =
          String.valueOf(e.getMessage()).replaceFirst("^T", "t").replaceFirst("\\.$", "");
      throw new FormatException(
          "has a wrong %s, as %s: correct it"
              .formatted((path + key).replaceFirst("\\.$", ""), cause.replace(": ", ", since ")));
    }
  }

  FormatException wrong(String key, String what) {
    return new FormatException("has in its field %s%s %s: correct it".formatted(path, key, what));
  }
}
