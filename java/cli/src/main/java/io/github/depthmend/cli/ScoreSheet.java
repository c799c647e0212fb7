package io.github.depthmend.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.github.depthmend.cli.Evaluation.Method;
import io.github.depthmend.cli.Evaluation.Row;
import io.github.depthmend.frame.internal.text.Json;
import io.github.depthmend.frame.internal.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/** What {@code eval} prints: a table, JSON or CSV. */
final class ScoreSheet {
  private static final List<Figure> FRAME_COLUMNS =
      List.of(
          Figure.MAE,
          Figure.RMSE,
          Figure.ABS_REL,
          Figure.DELTA_1,
          Figure.BAD_SHARE,
          Figure.HOLE_SHARE);

  private final List<Method> methods;
  private final boolean perFrame;

  ScoreSheet(List<Method> methods, boolean perFrame) {
    this.methods = methods;
    this.perFrame = perFrame;
  }

  JsonObject toJson() {
    JsonObject sheet = new JsonObject();
    sheet.addProperty("formatVersion", 1);
    if (methods.size() == 1) {
      addMethod(sheet, methods.get(0));
    } else {
      JsonArray all = new JsonArray();
      methods.forEach(method -> all.add(addMethod(new JsonObject(), method)));
      sheet.add("methods", all);
    }
    return sheet;
  }

  private JsonObject addMethod(JsonObject fields, Method method) {
    fields.addProperty("name", method.name);
    addMeans(fields, method);
    if (perFrame) {
      JsonArray frames = new JsonArray();
      for (Row row : method.rows) {
        JsonObject frame = new JsonObject();
        frame.addProperty("frame", row.frame());
        frames.add(addFigures(frame, new Scores().add(row.metrics())));
      }
      fields.add("perFrame", frames);
    }
    return fields;
  }

  private static JsonObject addMeans(JsonObject fields, Method method) {
    addFigures(fields, method.scores()).addProperty("frames", method.rows.size());
    fields.addProperty("flicker", Json.orNull(method.flicker.mean()));
    return fields;
  }

  private static JsonObject addFigures(JsonObject fields, Scores scores) {
    for (Figure figure : Figure.values()) {
      fields.addProperty(figure.field, Json.orNull(scores.of(figure)));
    }
    fields.addProperty("pixels", scores.pixels());
    return fields;
  }

  /** A line for each method, or for each method's frames. */
  String toCsv() throws IOException {
    List<JsonObject> lines = new ArrayList<>();
    for (Method method : methods) {
      if (perFrame) {
        for (Row row : method.rows) {
          JsonObject line = named(method);
          line.addProperty("frame", row.frame());
          lines.add(addFigures(line, new Scores().add(row.metrics())));
        }
      } else {
        lines.add(addMeans(named(method), method));
      }
    }
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(lines.get(0).keySet());
      for (JsonObject line : lines) {
        csv.writeRecord(line.asMap().values().stream().map(ScoreSheet::cell).toList());
      }
    }
    return text.toString();
  }

  private static JsonObject named(Method method) {
    JsonObject fields = new JsonObject();
    fields.addProperty("name", method.name);
    return fields;
  }

  /** The apostrophe keeps a spreadsheet from running a name as a formula. */
  private static String cell(JsonElement value) {
    if (value.isJsonNull()) {
      return "";
    }
    String text = value.getAsString();
    return value.getAsJsonPrimitive().isString() && text.matches("(?s)[-=+@\t\r].*")
        ? "'" + text
        : text;
  }

  void printTables(PrintWriter out, boolean holesSkipped) {
    if (perFrame) {
      frameTable().print(out);
      out.println();
    }
    meanTable(holesSkipped).print(out);
  }

  private Table frameTable() {
    Table table = new Table();
    table.row(frameRow("Frame", "Method", ScoreSheet::title));
    for (int frame = 0; frame < methods.get(0).rows.size(); frame++) {
      for (Method method : methods) {
        Row row = method.rows.get(frame);
        Scores scores = new Scores().add(row.metrics());
        table.row(frameRow(row.frame(), method.name, figure -> text(figure, scores.of(figure))));
      }
    }
    return table;
  }

  private String[] frameRow(String frame, String method, Function<Figure, String> cell) {
    return Stream.concat(
            methods.size() == 1 ? Stream.of(frame) : Stream.of(frame, method),
            FRAME_COLUMNS.stream().map(cell))
        .toArray(String[]::new);
  }

  /** A column for each method. The thresholds follow from the truth, so all share them. */
  private Table meanTable(boolean holesSkipped) {
    Scores first = methods.get(0).scores();
    Function<Figure, String> setting =
        figure -> Text.number(first.of(figure).orElseThrow(), figure == Figure.PEAK ? 6 : 4);
    boolean holesScored =
        !holesSkipped
            && methods.stream()
                .anyMatch(method -> method.scores().of(Figure.HOLE_SHARE).orElseThrow() > 0);
    boolean unitsDiffer = methods.stream().anyMatch(method -> method.suspectRatio().isPresent());
    Table table = new Table();
    if (methods.size() > 1) {
      addRow(table, "", method -> method.name, "");
    }
    addRow(table, Figure.MAE, unitsDiffer ? "the units seem to differ: see the warning" : "");
    addRow(table, Figure.RMSE, "");
    addRow(table, Figure.ABS_REL, "");
    addRow(table, Figure.DELTA_1, "within a ratio of 1.25");
    addRow(table, Figure.PSNR, "peak " + setting.apply(Figure.PEAK));
    addRow(table, Figure.BAD_SHARE, "error above " + setting.apply(Figure.BAD_THRESHOLD));
    addRow(table, Figure.EDGE_MAE, "steps above " + setting.apply(Figure.EDGE_THRESHOLD));
    addRow(table, Figure.EDGE_RMSE, "");
    addRow(
        table,
        Figure.FLYING_SHARE,
        "over " + setting.apply(Figure.EDGE_THRESHOLD) + " from any surface");
    addRow(
        table,
        Figure.HOLE_SHARE,
        holesScored ? "scored as stored, unless NaN: see --skip-holes" : "");
    addRow(
        table,
        "Pixels scored",
        method -> Long.toString(method.scores().pixels()),
        first.frames() > 1 ? "in " + first.frames() + " frames" : "");
    if (methods.stream().anyMatch(method -> method.flicker.mean().isPresent())) {
      addRow(
          table,
          "Flicker",
          method -> text(Figure.MAE, method.flicker.mean()),
          "mean change of the error from frame to frame");
    }
    return table;
  }

  private void addRow(Table table, Figure figure, String remark) {
    addRow(table, title(figure), method -> text(figure, method.scores().of(figure)), remark);
  }

  private void addRow(Table table, String title, Function<Method, String> cell, String remark) {
    table.row(
        Stream.of(Stream.of(title), methods.stream().map(cell), Stream.of(remark))
            .flatMap(cells -> cells)
            .toArray(String[]::new));
  }

  private static String title(Figure figure) {
    return switch (figure) {
      case ABS_REL -> "AbsRel";
      case DELTA_1 -> "Delta 1";
      case BAD_SHARE -> "Bad pixels";
      case EDGE_MAE -> "MAE near edges";
      case EDGE_RMSE -> "RMSE near edges";
      case FLYING_SHARE -> "Flying pixels";
      case HOLE_SHARE -> "Holes in the result";
      default -> figure.name();
    };
  }

  private static String text(Figure figure, OptionalDouble known) {
    if (known.isEmpty()) {
      return figure == Figure.EDGE_MAE || figure == Figure.EDGE_RMSE ? "no edges" : "none";
    }
    double value = known.getAsDouble();
    return switch (figure) {
      case PSNR -> Double.isInfinite(value) ? "infinite" : Text.number(value, 5) + " dB";
      case ABS_REL -> Text.number(value, 4);
      case DELTA_1 -> Text.number(100 * value, 4) + "%";
      case BAD_SHARE, FLYING_SHARE, HOLE_SHARE -> Text.percent(value);
      default -> Text.number(value, 6);
    };
  }
}
