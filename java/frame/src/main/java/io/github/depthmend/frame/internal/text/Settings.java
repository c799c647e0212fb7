package io.github.depthmend.frame.internal.text;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Applies flags to one of the library's immutable settings. The library holds the defaults and the
 * ranges; its complaints are reworded here to name the flag.
 */
public final class Settings<S> {

  private S settings;

  public Settings(S defaults) {
    settings = defaults;
  }

  /** Does nothing if the value is null, as it is for a flag that was not given. */
  public <V> Settings<S> set(String flag, @Nullable V value, BiFunction<S, V, S> with) {
    if (value != null) {

      try {
        settings = with.apply(settings, value);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            String.valueOf(e.getMessage()).replaceFirst("^.*? is", flag + " is"), e);
      }
    }
    return this;
  }

  public S get() {
    return settings;
  }
}
