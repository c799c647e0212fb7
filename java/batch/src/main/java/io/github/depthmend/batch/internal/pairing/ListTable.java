package io.github.depthmend.batch.internal.pairing;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldModifier;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Words;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of a CSV list, whatever its separator and the order of its columns. */
final class ListTable {
  enum Column {
    DEPTH,
    GUIDE,
    CONFIDENCE,
    OUTPUT
  }

  /** A column that the list or the row lacks is absent from the cells. */
  record Row(long line, Map<Column, String> cells, boolean overflows) {
    String get(Column column) {
      return cells.getOrDefault(column, "");
    }
  }

  private record Line(long number, List<String> cells) {}

  private static final char[] SEPARATORS = {',', ';', '\t', '|'};
  private static final int MOST_TITLE_LINES = 50;
  private static final Pattern MARGINS =
      Pattern.compile("^[\\s\\p{Z}\\u200B]+|[\\s\\p{Z}\\u200B]+$");
  private static final Set<String> HEADING_FILLERS =
      Set.of("file", "files", "filename", "path", "filepath", "name", "image", "img", "map");

  /** Spaces inside quotation marks may be part of a name. */
  private static final FieldModifier UNQUOTED_MARGINS =
      new FieldModifier() {
        @Override
        public String modify(long line, int index, boolean quoted, String cell) {
          return quoted && !trimmed(cell).isEmpty() ? cell : trimmed(cell);
        }
      };

  private final String name;
  private final String text;

  private ListTable(String name, String text) {
    this.name = name;
    this.text = text;
  }

  static List<Row> parse(String name, String text) {
    try {
      return new ListTable(name, text).rows();
    } catch (CsvParseException e) {
      throw new BadInputException(
          "%s is not valid CSV (%s): check its quotation marks.".formatted(name, e.getMessage()),
          e);
    }
  }

  private List<Row> rows() {
    for (char separator : SEPARATORS) {
      for (Line line : opening(separator)) {
        List<Optional<Column>> headings = line.cells().stream().map(ListTable::heading).toList();
        if (headings.contains(Optional.of(Column.DEPTH))
            && headings.contains(Optional.of(Column.GUIDE))) {
          return rowsUnder(line, headings, separator);
        }
      }
    }
    for (char separator : SEPARATORS) {
      List<String> first =
          opening(separator).stream().findFirst().map(Line::cells).orElse(List.of());
      if (first.size() == 2 && first.stream().allMatch(ListTable::isImage)) {
        Map<Column, Integer> columns = Map.of(Column.DEPTH, 0, Column.GUIDE, 1);
        return lines(separator).map(line -> row(line, columns, 2)).toList();
      }
    }
    return withoutGuides()
        .orElseThrow(
            () ->
                new BadInputException(
                    name
                        + " has no header that names the columns: start it with the line depth,guide."));
  }

  /** Empty if a column of another name holds images, which are then meant as guides. */
  private Optional<List<Row>> withoutGuides() {
    char separator = SEPARATORS[0];
    for (char candidate : SEPARATORS) {
      separator = widest(candidate) > widest(separator) ? candidate : separator;
    }
    List<Line> opening = opening(separator);
    for (Line line : opening) {
      List<Optional<Column>> headings = line.cells().stream().map(ListTable::heading).toList();
      if (headings.contains(Optional.of(Column.DEPTH))) {
        boolean strayImages =
            opening.stream()
                .anyMatch(
                    row ->
                        IntStream.range(0, row.cells().size())
                            .anyMatch(
                                index ->
                                    (index >= headings.size() || headings.get(index).isEmpty())
                                        && isImage(row.cells().get(index))));
        return strayImages ? Optional.empty() : Optional.of(rowsUnder(line, headings, separator));
      }
    }
    return widest(separator) == 1 && isImage(opening.get(0).cells().get(0))
        ? Optional.of(lines(separator).map(line -> row(line, Map.of(Column.DEPTH, 0), 1)).toList())
        : Optional.empty();
  }

  private int widest(char separator) {
    return opening(separator).stream().mapToInt(line -> line.cells().size()).max().orElse(0);
  }

  private static boolean isImage(String cell) {
    return Names.isImage(trimmed(cell));
  }

  static String trimmed(String cell) {
    return MARGINS.matcher(cell).replaceAll("");
  }

  /** The first lines, as far as they can be read with this separator. */
  private List<Line> opening(char separator) {
    List<Line> opening = new ArrayList<>();
    try {
      lines(separator).limit(MOST_TITLE_LINES).forEachOrdered(opening::add);
    } catch (CsvParseException wrongSeparator) {
      // If it is the right one after all, reading the rows fails again.
    }
    return opening;
  }

  private List<Row> rowsUnder(Line header, List<Optional<Column>> headings, char separator) {
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    for (int index = 0; index < headings.size(); index++) {
      Column column = headings.get(index).orElse(null);
      if (column != null && columns.put(column, index) != null) {
        throw new BadInputException(
            "%s has two %s columns in line %s: rename or remove one."
                .formatted(name, Text.of(column), header.number()));
      }
    }
    return lines(separator)
        .filter(line -> line.number() > header.number() && !line.cells().equals(header.cells()))
        .map(line -> row(line, columns, headings.size()))
        .toList();
  }

  private static Row row(Line line, Map<Column, Integer> columns, int width) {
    Map<Column, String> cells = new EnumMap<>(Column.class);
    columns.forEach(
        (column, index) ->
            cells.put(column, index < line.cells().size() ? line.cells().get(index) : ""));
    boolean overflows = line.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty());
    return new Row(line.number(), cells, overflows);
  }

  /** {@code Depth}, {@code depth_path} and {@code Depth file} all head the same column. */
  private static Optional<Column> heading(String cell) {
    List<String> all = Words.of(trimmed(cell).replaceFirst("^#", ""));
    List<String> words = new ArrayList<>(all);
    words.removeAll(HEADING_FILLERS);
    if (words.isEmpty() && (all.contains("image") || all.contains("img"))) {
      return Optional.of(Column.GUIDE);
    } else if (words.equals(List.of("output"))) {
      return Optional.of(Column.OUTPUT);
    }
    return Role.namedIn(words).filter(role -> words.size() == 1).map(r -> Column.valueOf(r.name()));
  }

  private Stream<Line> lines(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(true)
        .build(CsvRecordHandler.of(handler -> handler.fieldModifier(UNQUOTED_MARGINS)), text)
        .stream()
        .map(record -> new Line(record.getStartingLineNumber(), record.getFields()))
        .filter(line -> line.cells().stream().anyMatch(cell -> !cell.isEmpty()));
  }
}
