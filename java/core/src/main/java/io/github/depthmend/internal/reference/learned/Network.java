package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.model.Networks.Layer;
import io.github.depthmend.internal.model.Networks.Level;
import io.github.depthmend.internal.model.Networks.UNet;
import io.github.depthmend.internal.reference.common.Offset;
import java.util.Arrays;
import java.util.function.Consumer;

/** A U-Net. Its activations are floats, since they are most of the memory. */
final class Network {
  /** Channels of packed rows. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Tensor(int width, int height, float[][] channels) {}

  private final UNet model;
  private final double[] conditions;
  private final Consumer<Tensor> observer;

  /** The observer sees each tensor that the native core stores, in the same order. */
  Network(UNet model, double[] conditions, Consumer<Tensor> observer) {
    this.model = model;
    this.conditions = conditions;
    this.observer = observer;
  }

  Tensor run(Tensor features) {
    Tensor below = descend(0, features);
    Tensor hidden = convolve(model.entry(), conditions, features);
    addEnlarged(model.levels().get(0).up(), below, hidden);
    return observed(convolve(model.head(), conditions, rectified(hidden)));
  }

  static Tensor perPixel(Networks.Finish model, double[] conditions, Tensor features) {
    return convolve(
        model.head(), conditions, rectified(convolve(model.entry(), conditions, features)));
  }

  /** Goes down to this level and all below it, and returns the level's last activations. */
  private Tensor descend(int index, Tensor finer) {
    Level level = model.levels().get(index);
    Tensor tensor = observed(rectified(halve(level.down(), finer)));
    for (Layer layer : level.encoders()) {
      tensor = observed(rectified(convolve(layer, conditions, tensor)));
    }
    if (index + 1 < model.levels().size()) {
      addEnlarged(model.levels().get(index + 1).up(), descend(index + 1, tensor), tensor);
      observer.accept(rectified(tensor));
    }
    for (int i = 0; i < level.decoders().size(); i++) {
      tensor = rectified(convolve(level.decoders().get(i), conditions, tensor));
      if (i + 1 < level.decoders().size()) {
        observer.accept(tensor);
      }
    }
    return tensor;
  }

  private Tensor observed(Tensor tensor) {
    observer.accept(tensor);
    return tensor;
  }

  private static Tensor biases(Layer layer, double[] conditions, int width, int height) {
    float[][] channels = new float[layer.outputs()][width * height];
    for (int out = 0; out < channels.length; out++) {
      double bias = layer.bias()[out];
      for (int i = 0; layer.byCondition().length > 0 && i < Networks.CONDITIONS; i++) {
        bias += layer.byCondition()[out * Networks.CONDITIONS + i] * conditions[i];
      }
      Arrays.fill(channels[out], (float) bias);
    }
    return new Tensor(width, height, channels);
  }

  /** Outside the frame all is 0. */
  private static Tensor convolve(Layer layer, double[] conditions, Tensor in) {
    Tensor result = biases(layer, conditions, in.width, in.height);
    int reach = layer.size() / 2;
    int next = 0;
    for (float[] to : result.channels) {
      for (float[] from : in.channels) {
        for (Offset tap : Offset.patch(reach)) {
          float weight = layer.weights()[next++];
          if (weight == 0) {
            continue;
          }
          int shift = tap.dy() * in.width + tap.dx();
          for (int y = Math.max(0, -tap.dy()); y < in.height - Math.max(0, tap.dy()); y++) {
            int end = (y + 1) * in.width - Math.max(0, tap.dx());
            for (int i = y * in.width + Math.max(0, -tap.dx()); i < end; i++) {
              to[i] += weight * from[i + shift];
            }
          }
        }
      }
    }
    return result;
  }

  /** A kernel of 2 × 2 with a stride of 2. An odd side's last pixel counts twice. */
  private Tensor halve(Layer layer, Tensor in) {
    Tensor result = biases(layer, conditions, (in.width + 1) / 2, (in.height + 1) / 2);
    int next = 0;
    for (float[] to : result.channels) {
      for (float[] from : in.channels) {
        for (int corner = 0; corner < 4; corner++) {
          float weight = layer.weights()[next++];
          for (int y = 0; y < result.height; y++) {
            int row = Math.min(2 * y + corner / 2, in.height - 1) * in.width;
            for (int x = 0; x < result.width; x++) {
              to[y * result.width + x] +=
                  weight * from[row + Math.min(2 * x + corner % 2, in.width - 1)];
            }
          }
        }
      }
    }
    return result;
  }

  /** Each coarse pixel adds to its four fine ones, with other weights for each. */
  private static void addEnlarged(Layer layer, Tensor coarse, Tensor fine) {
    int next = 0;
    for (float[] from : coarse.channels) {
      for (float[] to : fine.channels) {
        for (int corner = 0; corner < 4; corner++) {
          float weight = layer.weights()[next++];
          for (int y = corner / 2; y < fine.height; y += 2) {
            for (int x = corner % 2; x < fine.width; x += 2) {
              to[y * fine.width + x] += weight * from[y / 2 * coarse.width + x / 2];
            }
          }
        }
      }
    }
  }

  /** In place. */
  private static Tensor rectified(Tensor tensor) {
    for (float[] channel : tensor.channels) {
      for (int i = 0; i < channel.length; i++) {
        channel[i] = Math.max(channel[i], 0);
      }
    }
    return tensor;
  }
}
