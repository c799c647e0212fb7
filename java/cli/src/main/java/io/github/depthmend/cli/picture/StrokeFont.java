package io.github.depthmend.cli.picture;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Arc2D;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Draws labels as plain strokes. AWT's own text needs fontconfig, FreeType and an installed font,
 * which servers and containers often lack.
 */
final class StrokeFont {
  private record Glyph(double width, Path2D strokes) {}

  private static final double CAPITAL_HEIGHT = 14;
  private static final double LETTER_GAP = 3.4;
  private static final float PEN_WIDTH = 1.7f;
  private static final Map<Character, Glyph> GLYPHS = load();

  private StrokeFont() {}

  /** The width of a text whose capitals are {@code size} pixels high. */
  static double width(String text, double size) {
    double units = text.chars().mapToDouble(c -> glyph((char) c).width() + LETTER_GAP).sum();
    return (units - LETTER_GAP) * size / CAPITAL_HEIGHT;
  }

  static void draw(Graphics2D canvas, String text, double left, double baseline, double size) {
    double scale = size / CAPITAL_HEIGHT;
    AffineTransform pen = new AffineTransform(scale, 0, 0, -scale, left, baseline);
    canvas.setStroke(
        new BasicStroke(PEN_WIDTH * (float) scale, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    for (int i = 0; i < text.length(); i++) {
      Glyph glyph = glyph(text.charAt(i));
      canvas.draw(pen.createTransformedShape(glyph.strokes()));
      pen.translate(glyph.width() + LETTER_GAP, 0);
    }
  }

  private static Glyph glyph(char character) {
    return Objects.requireNonNull(
        GLYPHS.get(character), () -> "stroke-font.txt has no glyph for " + character);
  }

  private static Map<Character, Glyph> load() {
    Map<Character, Glyph> glyphs = new HashMap<>();
    glyphs.put(' ', new Glyph(3, new Path2D.Double()));
    try (InputStream in = StrokeFont.class.getResourceAsStream("stroke-font.txt")) {
      new String(Objects.requireNonNull(in).readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .forEach(line -> glyphs.put(line.charAt(0), parse(line)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return glyphs;
  }

  private static Glyph parse(String line) {
    String[] fields = line.split(" ", 3);
    Path2D strokes = new Path2D.Double();
    for (String stroke : fields[2].split("; ", -1)) {
      double[] n =
          Arrays.stream(stroke.split(" ", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
      if (stroke.startsWith("A")) {
        // Arc2D takes y to run down, so its angles turn the other way.
        strokes.append(
            new Arc2D.Double(
                n[0] - n[2], n[1] - n[3], 2 * n[2], 2 * n[3], -n[4], -n[5], Arc2D.OPEN),
            false);
      } else {
        strokes.moveTo(n[0], n[1]);
        for (int i = 2; i < n.length; i += 2) {
          strokes.lineTo(n[i], n[i + 1]);
        }
      }
    }
    return new Glyph(Double.parseDouble(fields[1]), strokes);
  }
}
