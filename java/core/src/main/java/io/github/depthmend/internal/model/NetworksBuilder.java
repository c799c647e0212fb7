package io.github.depthmend.internal.model;

import static io.github.depthmend.internal.model.Networks.CELL_FEATURES;
import static io.github.depthmend.internal.model.Networks.CONDITIONS;
import static io.github.depthmend.internal.model.Networks.FEATURES;
import static io.github.depthmend.internal.model.Networks.FITS;
import static io.github.depthmend.internal.model.Networks.OUTPUTS;

import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.model.Networks.Layer;
import io.github.depthmend.internal.model.Networks.Level;
import io.github.depthmend.internal.model.Networks.Pass;
import io.github.depthmend.internal.model.Networks.UNet;
import io.github.depthmend.internal.model.TensorFile.Stored;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes each tensor of a file once, so that what is left over is unknown. */
final class NetworksBuilder {
  /** Of levels, of layers of one kind in a level, and of rounds. */
  private static final int MOST_PARTS = 8;

  private final TensorFile file;

  NetworksBuilder(TensorFile file) {
    this.file = file;
  }

  Networks build() {
    Method preset =
        switch (file.preset()) {
          case "accurate" -> Method.ACCURATE;
          case "fast" -> Method.FAST;
          default -> throw mismatch("the preset " + file.preset() + " is unknown");
        };
    Pass sensor = pass("sensor", 0);
    Optional<Pass> polish = has("polish.entry") ? Optional.of(pass("polish", 0)) : Optional.empty();
    Optional<Networks.Surfaces> surfaces =
        file.version() > 1 ? Optional.of(surfaces("surfaces")) : Optional.empty();
    Optional<Networks.Binned> binned =
        file.version() > 1 && has("binned.entry")
            ? Optional.of(
                new Networks.Binned(pass("binned", Networks.HINTS), surfaces("binned_surfaces")))
            : Optional.empty();
    Pass enlarge = pass("enlarge", 0);
    Optional<Networks.Finish> finish =
        has("finish.entry") ? Optional.of(finish()) : Optional.empty();
    if (!file.tensors().isEmpty()) {
      throw mismatch(file.tensors().firstKey() + " is unknown");
    }
    return new Networks(preset, file.checksum(), sensor, polish, surfaces, binned, enlarge, finish);
  }

  private Networks.Finish finish() {
    int hidden = width("finish.entry");
    return new Networks.Finish(
        layer("finish.entry", 8, hidden, 1, "finish.condition"),
        layer("finish.head", hidden, 4, 1, null));
  }

  private Pass pass(String name, int hints) {
    UNet network = network(name, FEATURES, OUTPUTS + hints);
    float rounds = take(name + ".rounds", 1)[0];
    if (rounds < 1 || rounds > MOST_PARTS) {
      throw mismatch(name + ".rounds is not from 1 to 8");
    }
    return new Pass(network, (int) rounds);
  }

  private Networks.Surfaces surfaces(String name) {
    int degree = find(name + ".choice.head.bias").shape().get(0) > FITS + 3 ? 2 : 1;
    int candidates = FITS + 2 * (degree - 1);
    return new Networks.Surfaces(
        network(name + ".links", CELL_FEATURES, 2 * FITS + 1),
        network(name + ".choice", CELL_FEATURES + candidates + 6, candidates + 3),
        degree);
  }

  private UNet network(String name, int features, int outputs) {
    int finest = width(name + ".entry");
    Layer entry = layer(name + ".entry", features, finest, 1, name + ".condition");
    List<Level> levels = new ArrayList<>();
    levels.add(level(name + ".levels.0", features, finest));
    for (int i = 1; i < MOST_PARTS && has(name + ".levels." + i + ".down"); i++) {
      int finer = levels.get(i - 1).down().outputs();
      levels.add(level(name + ".levels." + i, finer, finer));
    }
    return new UNet(
        entry, levels, layer(name + ".head", finest, outputs, 1, name + ".head_condition"));
  }

  private Level level(String name, int inputs, int finer) {
    int own = width(name + ".down");
    Layer down = layer(name + ".down", inputs, own, 2, name + ".condition");
    float[] up = take(name + ".up.weight", own, finer, 2, 2);
    return new Level(
        down,
        stack(name + ".encode.", own),
        stack(name + ".decode.", own),
        new Layer(own, finer, 2, up, new float[finer], new float[0]));
  }

  private List<Layer> stack(String name, int width) {
    List<Layer> layers = new ArrayList<>();
    for (int i = 0; i < MOST_PARTS && has(name + i); i++) {
      layers.add(layer(name + i, width, width, 3, null));
    }
    return layers;
  }

  private Layer layer(String name, int inputs, int outputs, int size, @Nullable String condition) {
    return new Layer(
        inputs,
        outputs,
        size,
        take(name + ".weight", outputs, inputs, size, size),
        take(name + ".bias", outputs),
        condition == null ? new float[0] : take(condition, outputs, CONDITIONS));
  }

  private boolean has(String layer) {
    return file.tensors().containsKey(layer + ".weight");
  }

  private int width(String layer) {
    int outputs = find(layer + ".weight").shape().get(0);
    if (outputs > 256 || outputs % 4 != 0) {
      throw mismatch("the width of " + layer + " is not a multiple of 4 up to 256");
    }
    return outputs;
  }

  private Stored find(String name) {
    Stored tensor = file.tensors().get(name);
    if (tensor == null) {
      throw mismatch(name + " is missing");
    }
    return tensor;
  }

  private float[] take(String name, Integer... shape) {
    Stored tensor = find(name);
    if (!tensor.shape().equals(List.of(shape))) {
      throw mismatch(name + " has the wrong shape");
    }
    file.tensors().remove(name);
    return tensor.values();
  }

  private static IllegalArgumentException mismatch(String cause) {
    return new IllegalArgumentException("The model does not fit this depthmend: " + cause + ".");
  }
}
