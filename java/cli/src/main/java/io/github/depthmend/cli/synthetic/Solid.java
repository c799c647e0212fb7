package io.github.depthmend.cli.synthetic;

import java.util.function.UnaryOperator;

/** A box, ellipsoid or tapered tube: a shape from -1 to 1, stretched along three half-axes. */
final class Solid {
  private enum Shape {
    BOX,
    BALL,
    TUBE
  }

  static final double MISS = Double.POSITIVE_INFINITY;

  private static final Vector UP = new Vector(0, 1, 0);

  final Vector centre;

  /** The radius of a sphere around the centre that holds all of it. */
  final double reach;

  private final Shape shape;
  private final Vector toX;
  private final Vector toY;
  private final Vector toZ;
  private final double taper;
  private final UnaryOperator<Vector> paint;

  private Solid(
      Shape shape, Vector centre, Vector[] axes, double taper, UnaryOperator<Vector> paint) {
    this.shape = shape;
    this.centre = centre;
    this.toX = axes[0].times(1 / axes[0].dot(axes[0]));
    this.toY = axes[1].times(1 / axes[1].dot(axes[1]));
    this.toZ = axes[2].times(1 / axes[2].dot(axes[2]));
    this.taper = taper;
    this.paint = paint;
    this.reach = axes[0].plus(axes[1]).plus(axes[2]).length();
  }

  /** A box, turned about the vertical. Paint maps a point of the unit shape to its colour. */
  static Solid box(Vector centre, Vector size, double degrees, UnaryOperator<Vector> paint) {
    Vector[] axes = {
      new Vector(size.x() / 2, 0, 0).turned(degrees),
      UP.times(size.y() / 2),
      new Vector(0, 0, size.z() / 2).turned(degrees)
    };
    return new Solid(Shape.BOX, centre, axes, 0, paint);
  }

  /** A board from one point to another, whose width lies level. */
  static Solid board(
      Vector from, Vector to, double width, double thickness, UnaryOperator<Vector> paint) {
    return between(Shape.BOX, from, to, width / 2, thickness / 2, 0, paint);
  }

  /** An ellipsoid with these two poles. */
  static Solid ball(Vector from, Vector to, double radius, UnaryOperator<Vector> paint) {
    return between(Shape.BALL, from, to, radius, radius, 0, paint);
  }

  /** An open cylinder or cone. */
  static Solid tube(
      Vector from, Vector to, double fromRadius, double toRadius, UnaryOperator<Vector> paint) {
    double mean = (fromRadius + toRadius) / 2;
    return between(Shape.TUBE, from, to, mean, mean, toRadius / mean - 1, paint);
  }

  private static Solid between(
      Shape shape,
      Vector from,
      Vector to,
      double halfWidth,
      double halfThickness,
      double taper,
      UnaryOperator<Vector> paint) {
    Vector along = to.minus(from).times(0.5);
    Vector level = along.cross(UP);
    Vector across = level.length() > 1e-9 ? level.unit() : new Vector(1, 0, 0);
    Vector[] axes = {
      across.times(halfWidth), along, across.cross(along).unit().times(halfThickness)
    };
    return new Solid(shape, from.plus(along), axes, taper, paint);
  }

  /** How many lengths of {@code ray} from the origin it is first hit, or {@link #MISS}. */
  double hit(Vector origin, Vector ray) {
    Vector o = local(origin.minus(centre));
    Vector d = local(ray);
    if (shape == Shape.BOX) {
      return hitBox(o, d);
    }
    // A ball is x² + z² = 1 - y², and a tube x² + z² = (1 + taper y)².
    boolean ball = shape == Shape.BALL;
    double radius = 1 + taper * o.y();
    double growth = taper * d.y();
    double a = d.x() * d.x() + d.z() * d.z() + (ball ? d.y() * d.y() : -growth * growth);
    double b = o.x() * d.x() + o.z() * d.z() + (ball ? o.y() * d.y() : -radius * growth);
    double c = o.x() * o.x() + o.z() * o.z() + (ball ? o.y() * o.y() - 1 : -radius * radius);
    if (b * b < a * c) {
      return MISS;
    }
    double root = Math.sqrt(b * b - a * c);
    double first = (-b - root) / a;
    double second = (-b + root) / a;
    return Math.min(
        first > 0 && Math.abs(o.y() + first * d.y()) <= 1 ? first : MISS,
        second > 0 && Math.abs(o.y() + second * d.y()) <= 1 ? second : MISS);
  }

  private static double hitBox(Vector o, Vector d) {
    double x = 1 / d.x();
    double y = 1 / d.y();
    double z = 1 / d.z();
    double enter =
        Math.max(
            -o.x() * x - Math.abs(x), Math.max(-o.y() * y - Math.abs(y), -o.z() * z - Math.abs(z)));
    double leave =
        Math.min(
            -o.x() * x + Math.abs(x), Math.min(-o.y() * y + Math.abs(y), -o.z() * z + Math.abs(z)));
    return enter > 0 && enter <= leave ? enter : MISS;
  }

  Vector normal(Vector point) {
    Vector p = local(point.minus(centre));
    if (shape == Shape.BOX) {
      double largest = Math.max(Math.abs(p.x()), Math.max(Math.abs(p.y()), Math.abs(p.z())));
      if (Math.abs(p.x()) == largest) {
        return toX.times(p.x()).unit();
      }
      return (Math.abs(p.y()) == largest ? toY.times(p.y()) : toZ.times(p.z())).unit();
    }
    double axial = shape == Shape.BALL ? p.y() : -taper * (1 + taper * p.y());
    return toX.times(p.x()).plus(toY.times(axial)).plus(toZ.times(p.z())).unit();
  }

  Vector color(Vector point) {
    return paint.apply(local(point.minus(centre)));
  }

  private Vector local(Vector direction) {
    return new Vector(direction.dot(toX), direction.dot(toY), direction.dot(toZ));
  }
}
