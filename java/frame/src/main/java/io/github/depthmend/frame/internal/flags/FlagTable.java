package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;

/** Flags that each change one of the library's immutable settings, declared once. */
final class FlagTable<S> {
  private record Row<S>(OptionSpec flag, BiFunction<S, Object, S> with) {}

  private final List<Row<S>> rows = new ArrayList<>();

  /** {@code syntax} is the flag's name, a space, and what the help calls its value. */
  <V> FlagTable<S> add(String syntax, Class<V> type, BiFunction<S, V, S> with, String description) {
    String[] words = syntax.split(" ", 2);
    OptionSpec.Builder flag = OptionSpec.builder(words[0]).type(type).description(description);
    rows.add(
        new Row<>(
            (words.length > 1 ? flag.paramLabel(words[1]).arity("1") : flag.arity("0")).build(),
            (settings, value) -> with.apply(settings, type.cast(value))));
    return this;
  }

  List<OptionSpec> flags() {
    return rows.stream().map(Row::flag).toList();
  }

  List<String> given() {
    return flags().stream()
        .filter(flag -> flag.getValue() != null)
        .map(OptionSpec::longestName)
        .toList();
  }

  /** A warning for each of these flags that was given. */
  Stream<String> idle(boolean condition, String cause, String... names) {
    return given().stream()
        .filter(name -> condition && List.of(names).contains(name))
        .map(name -> name + " has no effect " + cause + ".");
  }

  /** Throws {@link BadInputException} if a value is out of range. */
  S applyTo(S defaults) {
    Settings<S> settings = new Settings<>(defaults);
    for (Row<S> row : rows) {
      settings.set(row.flag.longestName(), row.flag.<Object>getValue(), row.with);
    }
    return settings.get();
  }
}
