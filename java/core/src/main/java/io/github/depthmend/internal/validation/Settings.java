package io.github.depthmend.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The immutable values behind a class of options, which declares each as a {@link Setting}. */
public final class Settings {
  /** An option's name, default and range. */
  public static final class Setting<T> {
    private final int index;
    private final String name;
    private final T initial;
    private final UnaryOperator<T> check;

    private Setting(int index, String name, T initial, UnaryOperator<T> check) {
      this.index = index;
      this.name = name;
      this.initial = initial;
      this.check = check;
    }
  }

  /** The options of one class, in the order of their declaration. */
  public static final class Schema {
    private final List<Setting<?>> keys = new ArrayList<>();
    private final int alwaysListed;

    /**
     * Only so many of the first keys are in the text while they have their defaults. Resume records
     * hold a checksum of that text, so a new option must not change it.
     */
    public Schema(int alwaysListed) {
      this.alwaysListed = alwaysListed;
    }

    public <T> Setting<T> any(String name, T initial) {
      return add(name, initial, value -> value);
    }

    public Setting<Integer> whole(String name, int initial, int low, int high) {
      return add(name, initial, value -> Checks.within(name, value.intValue(), low, high));
    }

    public Setting<Double> number(String name, double initial, double low, double high) {
      return add(name, initial, value -> Checks.within(name, value, low, high));
    }

    public Setting<OptionalInt> optionalWhole(String name, int low, int high) {
      return add(
          name,
          OptionalInt.empty(),
          value -> OptionalInt.of(Checks.within(name, value.orElseThrow(), low, high)));
    }

    public Setting<OptionalDouble> optionalNumber(String name, double low, double high) {
      return add(
          name,
          OptionalDouble.empty(),
          value -> OptionalDouble.of(Checks.within(name, value.orElseThrow(), low, high)));
    }

    private <T> Setting<T> add(String name, T initial, UnaryOperator<T> check) {
      Setting<T> key = new Setting<>(keys.size(), name, initial, check);
      keys.add(key);
      return key;
    }

    public Settings defaults() {
      return new Settings(this, keys.stream().map(key -> key.initial).toArray());
    }
  }

  private final Schema schema;
  private final Object[] values;

  private Settings(Schema schema, Object[] values) {
    this.schema = schema;
    this.values = values;
  }

  @SuppressWarnings("unchecked") // Only `with` stores values.
  public <T> T get(Setting<T> key) {
    return (T) values[key.index];
  }

  public <T> Settings with(Setting<T> key, T value) {
    Object[] changed = values.clone();
    changed[key.index] = key.check.apply(Objects.requireNonNull(value, key.name));
    return new Settings(schema, changed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    for (Setting<?> key : schema.keys) {
      Object value = values[key.index];
      if (key.index < schema.alwaysListed || !value.equals(key.initial)) {
        text.add(key.name + "=" + (value instanceof Optional<?> some ? some.orElseThrow() : value));
      }
    }
    return text.toString();
  }
}
