package io.github.depthmend.cli.view;

import com.google.gson.JsonObject;
import io.github.depthmend.Camera;

/** A camera as a lattice of rays from edge to edge, so that the page needs no model of lenses. */
final class Rays {
  private static final int SIDE = 33;

  private Rays() {}

  static JsonObject toJson(Camera camera) {
    float[] across = new float[SIDE * SIDE];
    float[] down = new float[SIDE * SIDE];
    for (int i = 0; i < across.length; i++) {
      int column = i % SIDE;
      int row = i / SIDE;
      double[] ray =
          camera.ray(
              camera.width() * (column / (SIDE - 1.0)) - 0.5,
              camera.height() * (row / (SIDE - 1.0)) - 0.5);
      across[i] = (float) ray[0];
      down[i] = (float) ray[1];
    }
    JsonObject rays = new JsonObject();
    rays.addProperty("side", SIDE);
    rays.addProperty("across", Packing.floats(across));
    rays.addProperty("down", Packing.floats(down));
    return rays;
  }
}
