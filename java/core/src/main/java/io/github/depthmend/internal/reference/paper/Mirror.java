package io.github.depthmend.internal.reference.paper;

import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Problem;

/** Exchanges left and right, top and bottom, both or neither. It is its own inverse. */
record Mirror(boolean across, boolean down) {
  Problem of(Problem problem, MethodOptions options) {
    int channels = problem.channels();
    byte[] guide = new byte[problem.guide().length];
    for (int i = 0; i < guide.length; i++) {
      int pixel = source(i / channels, problem.width(), problem.height());
      guide[i] = problem.guide()[pixel * channels + i % channels];
    }
    float[] confidence = problem.confidence();
    return new Problem(
        options,
        problem.depthWidth(),
        problem.depthHeight(),
        of(problem.samples(), problem.depthWidth()),
        confidence == null ? null : of(confidence, problem.depthWidth()),
        problem.width(),
        problem.height(),
        channels,
        guide);
  }

  float[] of(float[] image, int width) {
    float[] mirrored = new float[image.length];
    for (int i = 0; i < image.length; i++) {
      mirrored[i] = image[source(i, width, image.length / width)];
    }
    return mirrored;
  }

  private int source(int i, int width, int height) {
    return (down ? height - 1 - i / width : i / width) * width
        + (across ? width - 1 - i % width : i % width);
  }
}
