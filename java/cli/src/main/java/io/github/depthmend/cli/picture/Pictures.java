package io.github.depthmend.cli.picture;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Metrics;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.Restoration;
import io.github.depthmend.frame.internal.text.Text;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The sheets that the commands write. */
public final class Pictures {
  private static final int PREVIEW_PANEL_PIXELS = 800 * 600;
  private static final int DEMO_PANEL_PIXELS = 640 * 480;
  private static final double SPARSE_ABOVE = 0.9;

  private Pictures() {}

  /**
   * The guide, the input and the result in colour and as surfaces, and the uncertainty; for the
   * paper preset, which has none, the bandwidth.
   */
  public static BufferedImage preview(
      DepthMap depth, Guide guide, Options options, Restoration restoration) {
    Field input = new Field(depth, options.missingValues());
    Field result = new Field(restoration.depth());
    String widthName = restoration.uncertainty().isPresent() ? "Uncertainty" : "Bandwidth";
    Field widths = new Field(restoration.uncertainty().orElseGet(restoration::bandwidth));
    ColorScale depths = depthScale(" of input and result", result, options.quantity());
    ColorScale widthScale = ColorScale.spanning(widthName, widths, ColorScale.DARK_TO_LIGHT);
    List<Panel> panels =
        List.of(
            Panel.of("Guide, " + size(result), guide),
            inputPanel(input, depths, restoration),
            depths.paint("Result, " + Text.of(options.preset()) + " preset", result),
            widthScale.paint(widthName, widths),
            Surface.shade("Input as a surface", input, options.quantity()),
            Surface.shade("Result as a surface", result, options.quantity()));
    boolean wide = guide.width() > 2 * guide.height();
    return new Sheet(wide ? 2 : 3, guide.width(), guide.height(), PREVIEW_PANEL_PIXELS)
        .draw(
            wide ? List.of(0, 3, 1, 4, 2, 5).stream().map(panels::get).toList() : panels,
            List.of(widthScale, depths));
  }

  /** A scene in millimetres: its input, result and truth side by side. */
  public static BufferedImage comparison(
      DepthMap depth, Guide guide, Options options, Restoration restoration, DepthMap truth) {
    Field input = new Field(depth, options.missingValues());
    Field result = new Field(restoration.depth());
    Field known = new Field(truth);
    ColorScale depths = depthScale(" in mm", known, Quantity.DEPTH);
    return new Sheet(3, guide.width(), guide.height(), DEMO_PANEL_PIXELS)
        .draw(
            List.of(
                inputPanel(input, depths, restoration),
                depths.paint("Restored, " + size(result), result),
                Panel.of("Guide, " + size(result), guide),
                Surface.shade("Input as a surface", input, Quantity.DEPTH),
                Surface.shade("Restored as a surface", result, Quantity.DEPTH),
                Surface.shade("Truth as a surface", known, Quantity.DEPTH)),
            List.of(depths));
  }

  /** One frame of an animation. */
  public static BufferedImage inputAndResult(DepthMap depth, DepthMap result) {
    Field input = new Field(depth);
    Field output = new Field(result);
    return new Sheet(2, result.width(), result.height(), DEMO_PANEL_PIXELS)
        .draw(
            List.of(
                Surface.shade("Input, " + size(input), input, Quantity.DEPTH),
                Surface.shade("Restored as a stream, " + size(output), output, Quantity.DEPTH)),
            List.of());
  }

  /** Signed errors, on a scale that reaches five times the MAE. */
  public static BufferedImage errors(DepthMap errorMap, Metrics metrics) {
    double reach = 5 * metrics.mae();
    ColorScale scale =
        new ColorScale("Result minus truth", -reach, reach, ColorScale.BLUE_WHITE_RED);
    String title = "MAE " + Text.number(metrics.mae(), 4) + ", black is not scored";
    return new Sheet(1, errorMap.width(), errorMap.height(), 4 * PREVIEW_PANEL_PIXELS)
        .draw(List.of(scale.paint(title, new Field(errorMap))), List.of(scale));
  }

  /** Near is warm, whichever way the values run. */
  private static ColorScale depthScale(String titleEnd, Field field, Quantity quantity) {
    List<Integer> colors = new ArrayList<>(ColorScale.WARM_TO_COLD);
    if (quantity == Quantity.DISPARITY) {
      Collections.reverse(colors);
    }
    String name = quantity == Quantity.DISPARITY ? "Disparity" : "Depth";
    return ColorScale.spanning(name + titleEnd, field, colors);
  }

  private static Panel inputPanel(Field input, ColorScale scale, Restoration restoration) {
    double missing = input.missingShare();
    String name = restoration.registered().isPresent() ? "Registered, " : "Input, ";
    if (missing > SPARSE_ABOVE) {
      String title =
          name
              + "%s, %s%% valid, as dots"
                  .formatted(size(input), Text.number(100 * (1 - missing), 2));
      return new Panel(
          title, input.width, input.height, (x, y) -> scale.rgb(input.getOrNeighbour(x, y)));
    }
    String holes = missing == 0 ? "no holes" : Text.number(100 * missing, 2) + "% holes in black";
    return scale.paint(name + size(input) + ", " + holes, input);
  }

  private static String size(Field field) {
    return field.width + " × " + field.height;
  }
}
