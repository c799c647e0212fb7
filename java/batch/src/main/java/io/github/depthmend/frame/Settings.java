package io.github.depthmend.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Applies flags to one of the library's immutable settings. The library holds the defaults and the
 * ranges; its complaints are reworded here to name the flag.
 */
public final class Settings<S> {
  private final List<String> given = new ArrayList<>();
  private S settings;

  public Settings(S defaults) {
    settings = defaults;
  }

  /** Does nothing if the value is null, as it is for a flag that was not given. */
  public <V> Settings<S> set(String flag, @Nullable V value, BiFunction<S, V, S> with) {
    if (value != null) {
      given.add(flag);
      try {
        settings = with.apply(settings, value);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            String.valueOf(e.getMessage()).replaceFirst("^.*? is", flag + " is"), e);
      }
    }
    return this;
  }

  /** The settings, or an error that names the first flag given if they do not apply. */
  S getIf(boolean applicable, String otherwise) {
    if (!applicable && !given.isEmpty()) {
      throw new BadInputException(given.get(0) + " " + otherwise);
    }
    return settings;
  }

  public S get() {
    return settings;
  }
}
