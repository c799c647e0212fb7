package io.github.depthmend.recordings.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The rows of a text file whose cells are separated by commas or spaces. */
public record Table(String name, List<Row> rows) {
  /** No cell is quoted in these formats. */
  public record Row(String file, int line, List<String> cells) {
    public String text(int column) throws DepthFileException {
      if (column >= cells.size()) {
        throw DepthFileException.of(
            file,
            "has only %s values in line %s: complete or remove it".formatted(cells.size(), line));
      }
      return cells.get(column);
    }

    /** NaN is a number here: it is how recorders write that they know none. */
    public double number(int column) throws DepthFileException {
      return text(column).equalsIgnoreCase("nan") ? Double.NaN : decimal(column).doubleValue();
    }

    public double[] numbers(int first, int count) throws DepthFileException {
      double[] values = new double[count];
      for (int i = 0; i < count; i++) {
        values[i] = number(first + i);
      }
      return values;
    }

    /** From seconds. */
    public long nanos(int column) throws DepthFileException {
      BigDecimal seconds = decimal(column);
      if (Math.abs(seconds.doubleValue()) > 9e9) {
        throw wrong(column, "time in seconds");
      }
      return seconds.movePointRight(9).setScale(0, RoundingMode.HALF_EVEN).longValue();
    }

    private BigDecimal decimal(int column) throws DepthFileException {
      if (!isNumber(text(column))) {
        throw wrong(column, "number with a decimal point");
      }
      return new BigDecimal(text(column));
    }

    private DepthFileException wrong(int column, String expected) {
      return DepthFileException.of(
          file,
          "has \"%.20s\" in line %s, which is no %s: correct it"
              .formatted(cells.get(column), line, expected));
    }
  }

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?([0-9]{1,30}(\\.[0-9]{0,40})?|\\.[0-9]{1,40})([eE][-+]?[0-9]{1,3})?");
  private static final Pattern SEPARATOR = Pattern.compile("\\s*[,;]\\s*|\\s+");

  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  public static Table read(Location file) throws IOException {
    return of(file.name(), file.readAll());
  }

  /** Blank lines, comments, and headings above the first row of numbers are passed over. */
  public static Table of(String name, ByteBuffer content) {
    List<Row> rows = new ArrayList<>();
    int number = 0;
    for (String line : text(content).lines().toList()) {
      number++;
      String bare = line.replaceFirst("(^|\\s)#.*", "").replace("\"", "").strip();
      List<String> cells = List.of(SEPARATOR.split(bare, -1));
      if (!bare.isEmpty() && (!rows.isEmpty() || isNumber(cells.get(0)))) {
        rows.add(new Row(name, number, cells));
      }
    }
    return new Table(name, rows);
  }

  /** UTF-8, or UTF-16 after its mark, which is what PowerShell redirects to. */
  public static String text(ByteBuffer content) {
    boolean wide =
        content.remaining() > 1 && (content.get(0) ^ content.get(1)) == 1 && content.get(0) < 0;
    return (wide ? UTF_16 : UTF_8)
        .decode(content.duplicate())
        .toString()
        .replaceAll("[\\uFEFF\\x1a]", "");
  }

  /** Without a last row that a cut has left shorter than the first. */
  public List<Row> wholeRows() {
    boolean torn =
        rows.size() > 1 && rows.get(rows.size() - 1).cells.size() < rows.get(0).cells.size();
    return torn ? rows.subList(0, rows.size() - 1) : rows;
  }
}
