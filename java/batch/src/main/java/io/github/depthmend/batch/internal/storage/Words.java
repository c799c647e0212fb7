package io.github.depthmend.batch.internal.storage;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Splits names into words and numbers, so that they compare as a person would read them. */
public final class Words {
  private static final Pattern TOKEN =
      Pattern.compile("[0-9]+(\\.[0-9]+)?|[\\p{L}\\p{M}]+|[^-_. ]");
  private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern PADDING = Pattern.compile("^0+(?=[0-9])");

  private Words() {}

  /** {@code Hall_rawDepth007} becomes {@code hall, raw, depth, 7}. */
  public static List<String> of(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    return TOKEN
        .matcher(CAMEL_HUMP.matcher(composed).replaceAll(" ").toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .map(token -> PADDING.matcher(token).replaceFirst(""))
        .toList();
  }

  /** Numbers count by their value, so that 9 comes before 10, and 0.25 before 0.3. */
  public static <T> List<T> inNaturalOrder(List<T> items, Function<T, String> name) {
    Comparator<String> byToken =
        (a, b) ->
            isNumber(a) && isNumber(b)
                ? new BigDecimal(a).compareTo(new BigDecimal(b))
                : a.compareTo(b);
    return items.stream()
        .map(item -> Map.entry(of(name.apply(item)).toArray(String[]::new), item))
        .sorted((a, b) -> Arrays.compare(a.getKey(), b.getKey(), byToken))
        .map(Map.Entry::getValue)
        .toList();
  }

  public static boolean isNumber(String token) {
    return token.charAt(0) >= '0' && token.charAt(0) <= '9';
  }

  /** Joins tokens so that only the boundaries of numbers count. */
  public static String key(List<String> tokens) {
    StringBuilder key = new StringBuilder();
    tokens.forEach(token -> key.append(token).append(isNumber(token) ? "_" : ""));
    return key.toString();
  }
}
