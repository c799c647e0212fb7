package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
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

  boolean isGroup(String key) {
    return object.get(key) instanceof JsonObject;
  }

  boolean isList(String key) {
    return object.get(key) instanceof JsonArray;
  }

  /** Whether it is a list without rows. */
  boolean isFlatList(String key) {
    return object.get(key) instanceof JsonArray items
        && items.asList().stream().allMatch(JsonElement::isJsonPrimitive);
  }

  /** How many values {@link #numbers} would find, or 0 without the field. */
  int count(String key) {
    List<String> words = new ArrayList<>();
    if (has(key)) {
      collect(object.get(key), words);
    }
    return words.size();
  }

  /** Whether it has the field, with a number other than 0. */
  boolean isSet(String key) throws FormatException {
    return has(key) && Arrays.stream(numbers(key)).anyMatch(value -> value != 0);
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

  double[] numbersOrZeros(String... keys) throws FormatException {
    double[] values = new double[keys.length];
    for (int i = 0; i < keys.length; i++) {
      values[i] = has(keys[i]) ? number(keys[i]) : 0;
    }
    return values;
  }

  /** From the fields fx, fy, cx and cy, of which librealsense calls the last ppx and ppy. */
  Camera flatCamera(int width, int height) throws FormatException {
    String centre = has("ppx") ? "pp" : "c";
    double[] k = {number("fx"), number("fy"), number(centre + "x"), number(centre + "y")};
    return checked("", () -> Camera.pinhole(width, height, k[0], k[1], k[2], k[3]));
  }

  double[] flatDistortion() throws FormatException {
    return numbersOrZeros("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6");
  }

  /** A rotation's matrix, with no translation. */
  Pose turn(String key) throws FormatException {
    double[] rotation = numbers(key, 9);
    return checked(key, () -> Pose.of(rotation, new double[3]));
  }

  /** The rotation is a matrix, a quaternion of x, y, z and w, or OpenCV's rotation vector. */
  Pose pose(String rotation, String translation) throws FormatException {
    int count = numbers(rotation).length;
    // Three numbers anywhere but in a matrix of OpenCV's may as well be Euler's angles.
    boolean vector = count == 3 && isGroup(rotation) && child(rotation).has("dt");
    double[] turn =
        vector ? quaternionOf(numbers(rotation)) : numbers(rotation, count == 4 ? 4 : 9);
    double[] shift = numbers(translation, 3);
    return checked(
        rotation, () -> turn.length == 4 ? Pose.ofQuaternion(turn, shift) : Pose.of(turn, shift));
  }

  private static double[] quaternionOf(double[] vector) {
    double angle = Math.hypot(Math.hypot(vector[0], vector[1]), vector[2]);
    double gain = angle == 0 ? 0 : Math.sin(angle / 2) / angle;
    return new double[] {gain * vector[0], gain * vector[1], gain * vector[2], Math.cos(angle / 2)};
  }

  /** From three or four rows of four. The zeros of a 4 × 4 show if it is column by column. */
  Pose pose(String key) throws FormatException {
    double[] m = numbers(key, numbers(key).length == 16 ? 16 : 12);
    if (m.length == 16 && (m[12] != 0 || m[13] != 0 || m[14] != 0)) {
      if (m[3] != 0 || m[7] != 0 || m[11] != 0) {
        throw wrong(key, "a last row other than 0 0 0 1");
      }
      double[] columns = m.clone();
      Arrays.setAll(m, i -> columns[i % 4 * 4 + i / 4]);
    }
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
              .formatted(
                  (path + key).isEmpty() ? "camera" : (path + key).replaceFirst("\\.$", ""),
                  cause.replace(": ", ", since ")));
    }
  }

  FormatException wrong(String key, String what) {
    return new FormatException("has in its field %s%s %s: correct it".formatted(path, key, what));
  }
}
