package io.github.depthmend.cli.synthetic;

import static io.github.depthmend.cli.synthetic.Paints.plain;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The demo's scene: the corner of a room, with the floor at y = 0 and walls at x = 0 and z = 0. It
 * has what troubles a restoration: steep and curved surfaces, thin parts, and patterns on planes.
 */
final class Room {
  static final Vector EYE = at(3.25, 1.5, 3.75);
  static final Vector WALK = at(0.2, 0, -0.2);
  static final Vector TARGET = at(1.05, 0.62, 0.85);
  static final Vector LIGHT = at(2.0, 3.4, 4.2);

  private Room() {}

  /** The solids, in groups that lie close together. */
  static List<List<Solid>> furnish(double time) {
    Vector rolled = at(0.25, 0, 0.6).times(time);
    return List.of(
        shell(),
        table(at(1.75, 0, 0.55)),
        vase(at(1.42, 0.75, 0.55)),
        chair(at(1.3, 0, 1.75), 150),
        lamp(at(0.62, 0, 0.42)),
        ladder(),
        cartons(at(2.68, 0, 1.1)),
        List.of(
            Solid.ball(
                at(1.92, 0.058, 1.43).plus(rolled),
                at(2.12, 0.418, 1.67).plus(rolled),
                0.238,
                Paints.segments(0xd9432f, 0xf5efe2, 0x2c6fb3, 0xf5efe2, 0xf0b429, 0xf5efe2))));
  }

  private static List<Solid> shell() {
    UnaryOperator<Vector> white = plain(0xf2efe8);
    return List.of(
        Solid.box(at(3, -0.05, 3), at(6, 0.1, 6), 0, Paints.tiles(15)),
        Solid.box(at(3, 1.5, -0.05), at(6, 3, 0.1), 0, plain(0xe9dfcc)),
        Solid.box(at(-0.05, 1.5, 3), at(6, 3, 0.1), 90, Paints.wallpaper(44, 0xa5c0b8, 0xc6d8d0)),
        Solid.box(at(3, 0.05, 0), at(6, 0.1, 0.03), 0, white),
        Solid.box(at(0, 0.05, 3), at(6, 0.1, 0.03), 90, white),
        Solid.box(at(1.95, 1.42, 0), at(1.0, 0.68, 1e-5), 0, Paints::poster));
  }

  private static List<Solid> table(Vector foot) {
    List<Solid> parts = new ArrayList<>();
    parts.add(Solid.box(foot.plus(at(0, 0.725, 0)), at(1.3, 0.05, 0.75), 0, Paints.wood(0xa8713f)));
    for (int corner = 0; corner < 4; corner++) {
      Vector out = at(corner % 2 == 0 ? -0.56 : 0.56, 0, corner < 2 ? -0.29 : 0.29);
      Vector top = foot.plus(out).plus(at(0, 0.7, 0));
      parts.add(Solid.tube(foot.plus(out.times(1.1)), top, 0.02, 0.032, plain(0x4a3626)));
    }
    parts.add(Solid.box(foot.plus(at(0.3, 0.78, 0.1)), at(0.34, 0.06, 0.24), 12, plain(0x2f5d8a)));
    parts.add(Solid.box(foot.plus(at(0.3, 0.83, 0.1)), at(0.28, 0.04, 0.2), -14, plain(0xc9503c)));
    return parts;
  }

  private static List<Solid> vase(Vector foot) {
    List<Solid> parts = new ArrayList<>();
    Vector mouth = foot.plus(at(0, 0.3, 0));
    parts.add(
        Solid.ball(
            foot.minus(at(0, 0.02, 0)),
            foot.plus(at(0, 0.26, 0)),
            0.125,
            Paints.bands(7, 0x27477d, 0xeef0f4)));
    parts.add(Solid.tube(foot.plus(at(0, 0.22, 0)), mouth, 0.045, 0.06, plain(0x27477d)));
    for (int leaf = 0; leaf < 5; leaf++) {
      Vector tip = mouth.plus(at(0.24, 0.3 + 0.04 * leaf, 0).turned(144.0 * leaf - 20));
      parts.add(Solid.ball(mouth.minus(at(0, 0.04, 0)), tip, 0.032, plain(0x44803f)));
    }
    return parts;
  }

  private static List<Solid> chair(Vector foot, double degrees) {
    UnaryOperator<Vector> paint = plain(0xb8402e);
    UnaryOperator<Vector> place = p -> foot.plus(p.turned(degrees));
    List<Solid> parts = new ArrayList<>();
    parts.add(Solid.box(place.apply(at(0, 0.45, 0)), at(0.46, 0.045, 0.44), degrees, paint));
    parts.add(Solid.box(place.apply(at(0, 0.9, -0.27)), at(0.48, 0.1, 0.035), degrees, paint));
    for (int i = 0; i < 4; i++) {
      Vector out = at(i % 2 == 0 ? -0.18 : 0.18, 0, i < 2 ? -0.17 : 0.17);
      Vector legTop = place.apply(out.plus(at(0, 0.44, 0)));
      parts.add(Solid.tube(place.apply(out.times(1.3)), legTop, 0.016, 0.022, paint));
      double across = 0.13 * (i - 1.5);
      Vector spindleFoot = place.apply(at(0.9 * across, 0.46, -0.19));
      parts.add(Solid.tube(spindleFoot, place.apply(at(across, 0.87, -0.27)), 0.015, 0.015, paint));
    }
    return parts;
  }

  private static List<Solid> lamp(Vector foot) {
    UnaryOperator<Vector> metal = plain(0x33363d);
    Vector shade = foot.plus(at(0, 1.42, 0));
    return List.of(
        Solid.tube(foot, foot.plus(at(0, 0.07, 0)), 0.2, 0.02, metal),
        Solid.tube(foot, shade.plus(at(0, 0.1, 0)), 0.02, 0.02, metal),
        Solid.tube(shade, shade.plus(at(0, 0.36, 0)), 0.27, 0.15, plain(0xf4bb4a)));
  }

  /** Shelves on two rails that lean against the wall. */
  private static List<Solid> ladder() {
    UnaryOperator<Vector> paint = plain(0x8a5a33);
    List<Solid> parts = new ArrayList<>();
    for (double z : new double[] {1.5, 2.05}) {
      parts.add(Solid.board(at(0.5, 0, z), at(0.03, 1.75, z), 0.04, 0.06, paint));
    }
    for (int step = 1; step <= 4; step++) {
      double share = 0.2 * step;
      Vector centre = at(0.5 - 0.47 * share, 1.75 * share, 1.775);
      parts.add(Solid.box(centre, at(0.14, 0.03, 0.55), 0, paint));
    }
    return parts;
  }

  private static List<Solid> cartons(Vector foot) {
    return List.of(
        Solid.box(foot.plus(at(0, 0.19, 0)), at(0.5, 0.38, 0.42), 8, Paints::carton),
        Solid.box(foot.plus(at(0.02, 0.5, 0)), at(0.34, 0.24, 0.3), -62, Paints::carton));
  }

  private static Vector at(double x, double y, double z) {
    return new Vector(x, y, z);
  }
}
