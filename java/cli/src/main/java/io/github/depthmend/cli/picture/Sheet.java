package io.github.depthmend.cli.picture;

import io.github.depthmend.frame.internal.text.Text;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;

/** Lays out titled panels in a grid, above the legends of their colour scales. */
final class Sheet {
  private static final Color PAPER = new Color(0x22252b);
  private static final Color INK = new Color(0xeceef2);
  private static final int GAP = 12;
  private static final int TITLE_HEIGHT = 48;
  private static final int LEGEND_HEIGHT = 104;
  private static final int BAR_HEIGHT = 18;
  private static final double TITLE_SIZE = 19;
  private static final double TICK_SIZE = 15;
  private static final int NARROWEST_CELL = 480;
  private static final int LONGEST_SIDE = 1400;

  private final int columns;
  private final int panelWidth;
  private final int panelHeight;
  private final int cellWidth;

  /** Panels take the frame's shape, and have at most about {@code panelPixels} pixels. */
  Sheet(int columns, int frameWidth, int frameHeight, int panelPixels) {
    double longer = Math.max(frameWidth, frameHeight);
    double largest =
        Math.min(LONGEST_SIDE / longer, Math.sqrt((double) panelPixels / frameWidth / frameHeight));
    double scale = largest > 1 ? Math.floor(largest) : largest;
    this.columns = columns;
    this.panelWidth = (int) Math.max(1, Math.round(frameWidth * scale));
    this.panelHeight = (int) Math.max(1, Math.round(frameHeight * scale));
    this.cellWidth = Math.max(panelWidth, NARROWEST_CELL);
  }

  BufferedImage draw(List<Panel> panels, List<ColorScale> scales) {
    int rows = (panels.size() + columns - 1) / columns;
    int legendTop = rows * (TITLE_HEIGHT + panelHeight);
    BufferedImage sheet =
        new BufferedImage(
            left(columns),
            legendTop + (scales.isEmpty() ? GAP : LEGEND_HEIGHT),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = sheet.createGraphics();
    canvas.setColor(PAPER);
    canvas.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    List<BufferedImage> images =
        panels.parallelStream().map(panel -> panel.resized(panelWidth, panelHeight)).toList();
    for (int i = 0; i < panels.size(); i++) {
      int top = i / columns * (TITLE_HEIGHT + panelHeight);
      title(canvas, panels.get(i).title(), left(i % columns), top);
      canvas.drawImage(images.get(i), left(i % columns), top + TITLE_HEIGHT, null);
    }
    // The last scale takes the columns that remain.
    for (int i = 0; i < scales.size(); i++) {
      int end = left(i == scales.size() - 1 ? columns : i + 1) - GAP;
      legend(canvas, scales.get(i), left(i), end - left(i), legendTop);
    }
    canvas.dispose();
    return sheet;
  }

  private int left(int column) {
    return GAP + column * (cellWidth + GAP);
  }

  private void title(Graphics2D canvas, String text, int left, int top) {
    double size = Math.min(TITLE_SIZE, (cellWidth - 4) / StrokeFont.width(text, 1));
    canvas.setColor(INK);
    StrokeFont.draw(canvas, text, left + 2, top + TITLE_HEIGHT - 13, size);
  }

  private void legend(Graphics2D canvas, ColorScale scale, int left, int width, int top) {
    title(canvas, scale.title() + (scale.isLogarithmic() ? ", logarithmic" : ""), left, top);
    for (int x = 0; x < width; x++) {
      canvas.setColor(new Color(scale.rgb(scale.valueAt(x / (width - 1.0)))));
      canvas.fillRect(left + x, top + TITLE_HEIGHT, 1, BAR_HEIGHT);
    }
    canvas.setColor(INK);
    int intervals = width > cellWidth ? 4 : 2;
    for (int tick = 0; tick <= intervals; tick++) {
      double share = (double) tick / intervals;
      String label = Text.number(scale.valueAt(share), 3);
      double x = left + 4 + share * (width - 8 - StrokeFont.width(label, TICK_SIZE));
      StrokeFont.draw(canvas, label, x, top + TITLE_HEIGHT + BAR_HEIGHT + 24, TICK_SIZE);
    }
  }
}
