package io.github.depthmend.cli.synthetic;

import io.github.depthmend.Capture;
import io.github.depthmend.DepthMap;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A ray-traced view of the demo's room: a colour image, and its true depth in millimetres. */
public final class Scene {
  private record Hit(Solid solid, double distance) {}

  /** Solids inside one sphere, which most rays miss. */
  private record Group(Vector centre, double reach, List<Solid> solids) {
    static Group of(List<Solid> solids) {
      Vector sum = solids.stream().map(solid -> solid.centre).reduce(Vector::plus).orElseThrow();
      Vector centre = sum.times(1.0 / solids.size());
      double reach = 0;
      for (Solid solid : solids) {
        reach = Math.max(reach, solid.centre.minus(centre).length() + solid.reach);
      }
      return new Group(centre, reach, solids);
    }
  }

  /** Names the unit of its depth. */
  public static final Capture CAPTURE = Capture.unknown().withUnit(0.001);

  private static final double FOCAL_SHARE = 0.875;
  private static final double LIGHT_WIDTH = 0.1;

  private final List<Group> groups;
  private final Vector eye;
  private final Vector forward;
  private final Vector right;
  private final Vector down;
  private final BufferedImage color;
  private final float[] millimetres;

  private Scene(int width, int height, double time) {
    groups = Room.furnish(time).stream().map(Group::of).toList();
    eye = Room.EYE.plus(Room.WALK.times(time));
    forward = Room.TARGET.minus(eye).unit();
    right = forward.cross(new Vector(0, 1, 0)).unit();
    down = forward.cross(right);
    color = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    millimetres = new float[width * height];
  }

  /** Renders the room; the same size always gives the same pixels. */
  public static Scene render(int width, int height) {
    return render(width, height, 0);
  }

  /** The same at a time from 0 to 1, in which the camera takes a step and a ball moves. */
  public static Scene render(int width, int height, double time) {
    Scene scene = new Scene(width, height, time);
    IntStream.range(0, height).parallel().forEach(scene::renderRow);
    return scene;
  }

  public BufferedImage color() {
    return color;
  }

  public DepthMap depth() {
    return DepthMap.ofFloat(color.getWidth(), color.getHeight(), millimetres);
  }

  /** Its camera's fx, fy, cx and cy. */
  public double[] intrinsics() {
    double focal = focalLength();
    return new double[] {focal, focal, (color.getWidth() - 1) / 2.0, (color.getHeight() - 1) / 2.0};
  }

  private double focalLength() {
    return FOCAL_SHARE * color.getWidth();
  }

  /** Depth is taken at each pixel's centre; colour is the mean of four rays, as a lens blurs it. */
  private void renderRow(int y) {
    SplittableRandom random = new SplittableRandom(y);
    int[] row = new int[color.getWidth()];
    for (int x = 0; x < row.length; x++) {
      Hit hit = trace(eye, ray(x + 0.5, y + 0.5), 0);
      millimetres[y * row.length + x] = hit == null ? 0 : (float) (1000 * hit.distance());
      Vector sum = new Vector(0, 0, 0);
      for (int corner = 0; corner < 4; corner++) {
        double u = corner % 2 == 0 ? 0.25 : 0.75;
        double v = corner < 2 ? 0.25 : 0.75;
        Vector onLight =
            right
                .times(u - 0.75 + random.nextDouble(0.5))
                .plus(down.times(v - 0.75 + random.nextDouble(0.5)));
        sum = sum.plus(shade(ray(x + u, y + v), Room.LIGHT.plus(onLight.times(LIGHT_WIDTH))));
      }
      row[x] = level(sum.x() / 4) << 16 | level(sum.y() / 4) << 8 | level(sum.z() / 4);
    }
    color.getRaster().setDataElements(0, y, row.length, 1, row);
  }

  private static int level(double linear) {
    return (int) Math.round(255 * Math.sqrt(Math.min(1, linear)));
  }

  /** Its forward part is 1, so a distance along it is a depth. */
  private Vector ray(double x, double y) {
    return forward
        .plus(right.times((x - color.getWidth() / 2.0) / focalLength()))
        .plus(down.times((y - color.getHeight() / 2.0) / focalLength()));
  }

  private Vector shade(Vector ray, Vector light) {
    Hit hit = trace(eye, ray, 0);
    if (hit == null) {
      return new Vector(0, 0, 0);
    }
    Vector point = eye.plus(ray.times(hit.distance()));
    Vector normal = hit.solid().normal(point);
    normal = normal.dot(ray) > 0 ? normal.times(-1) : normal;
    Vector toLight = light.minus(point);
    double direct = Math.max(0, normal.dot(toLight.unit())) * 19 / (8 + toLight.dot(toLight));
    // The first group, the floor and walls, shades nothing.
    if (direct > 0 && trace(point.plus(normal.times(1e-4)), toLight, 1) != null) {
      direct = 0;
    }
    // Less stray light reaches into the room's corners.
    double[] gaps = {point.x(), point.y(), point.z()};
    double open = 1;
    for (double gap : gaps) {
      open *= 1 - 0.3 / (1 + 5 * Math.abs(gap));
    }
    double ambient = open * (0.62 + 0.1 * normal.y() + 0.12 * normal.x());
    Vector lit =
        new Vector(0.96, 1, 1.08).times(ambient).plus(new Vector(1, 0.96, 0.88).times(direct));
    return hit.solid().color(point).times(lit);
  }

  private @Nullable Hit trace(Vector origin, Vector ray, int firstGroup) {
    Vector direction = ray.unit();
    Solid nearest = null;
    double distance = Solid.MISS;
    for (int g = firstGroup; g < groups.size(); g++) {
      Group group = groups.get(g);
      if (!passes(origin, direction, group.centre(), group.reach())) {
        continue;
      }
      for (Solid solid : group.solids()) {
        double to =
            passes(origin, direction, solid.centre, solid.reach)
                ? solid.hit(origin, ray)
                : Solid.MISS;
        if (to < distance) {
          distance = to;
          nearest = solid;
        }
      }
    }
    return nearest == null ? null : new Hit(nearest, distance);
  }

  private static boolean passes(Vector origin, Vector direction, Vector centre, double reach) {
    Vector offset = centre.minus(origin);
    double along = Math.max(0, offset.dot(direction));
    return offset.dot(offset) - along * along <= reach * reach;
  }
}
