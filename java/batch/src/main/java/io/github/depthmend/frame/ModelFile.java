package io.github.depthmend.frame;

import io.github.depthmend.Model;
import io.github.depthmend.Options;
import java.io.IOException;
import java.io.Serializable;

/** What {@code --model} names. It is read once, and travels to a cluster's executors as content. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ModelFile(String name, byte[] content) implements Serializable {
  /** Reads a whole file. */
  public interface Source {
    byte[] read(String location) throws IOException;
  }

  /** Throws {@link BadInputException} if it is no model, or one for another preset. */
  Options applyTo(Options options) {
    Model model;
    try {
      model = Model.of(content);
    } catch (IllegalArgumentException e) {
      throw BadInputException.because("--model " + name + " cannot be used", e);
    }
    if (model.preset() != options.preset()) {
      throw new BadInputException(
          "--model %s is for another preset than %s: give --preset %s."
              .formatted(name, Text.of(options.preset()), Text.of(model.preset())));
    }
    return options.withModel(model);
  }
}
