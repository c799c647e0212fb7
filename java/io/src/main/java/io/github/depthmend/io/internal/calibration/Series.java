package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.io.internal.FormatException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of one rig, or of a rig for each frame or sequence. It is immutable. */
public final class Series {
  private static final Pattern NUMBER = Pattern.compile("[0-9]+");

  /** A file, and what messages call it. */
  public record Source(String name, ByteBuffer content) {}

  /** A rig, and what messages call it. */
  public record Named(String name, Parts parts) {}

  private interface Reading {
    void into(Parts parts) throws FormatException;
  }

  /** A file or a part of one, which is read when a frame needs it. */
  private record Member(String file, Reading reading) {}

  private final String name;
  private final List<Member> shared = new ArrayList<>();
  private final Map<String, String> numbersByStem = new HashMap<>();
  private final Map<String, List<Member>> byNumbers = new HashMap<>();
  private @Nullable Parts only;

  private Series(String name) {
    this.name = name;
  }

  public static Series of(String name, Parts parts) {
    Series series = new Series(name);
    series.only = parts;
    return series;
  }

  /** Numbered files that make no single rig are one for each frame. */
  public static Series of(List<Source> files) throws CalibrationFault {
    if (files.isEmpty()) {
      throw new CalibrationFault("A calibration", "needs a file: give one");
    }
    Series series = new Series(nameOf(files));
    try {
      series.readAsOne(files, true);
      return series;
    } catch (CalibrationFault e) {
      Map<String, Long> alike =
          files.stream()
              .collect(Collectors.groupingBy(Series::withoutNumbers, Collectors.counting()));
      // Two cameras that lack their pose are numbered too, but not with a frame's digits.
      Predicate<Source> numbered =
          file ->
              alike.getOrDefault(withoutNumbers(file), 0L)
                  > (Document.fileName(file.name()).matches("(?s).*[0-9]{3}.*|[0-9]+\\..*")
                      ? 1
                      : 2);
      if (files.stream().noneMatch(numbered)) {
        return withoutBareMatrices(files).orElseThrow(() -> e);
      }
      Series each = new Series(files.get(0).name() + " with the files beside it");
      for (Source file : files) {
        Member member = new Member(file.name(), parts -> Formats.read(parse(file), parts));
        if (numbered.test(file)) {
          each.add(Document.stemOf(Document.fileName(file.name())), member);
        } else {
          each.shared.add(member);
        }
      }
      return each;
    }
  }

  /** A folder that they share is named once. */
  private static String nameOf(List<Source> files) {
    String first = files.get(0).name();
    String folder = first.substring(0, first.length() - Document.fileName(first).length());
    return files.stream()
        .map(Source::name)
        .limit(4)
        .map(
            file ->
                !file.equals(first) && file.startsWith(folder)
                    ? file.substring(folder.length())
                    : file)
        .collect(Collectors.joining(" with "));
  }

  private static Document parse(Source file) throws FormatException {
    return Documents.parse(Document.fileName(file.name()), file.content().duplicate());
  }

  private static String withoutNumbers(Source file) {
    return NUMBER.matcher(Document.fileName(file.name())).replaceAll("0");
  }

  /** A rig's folder may hold other numbers too, which only look like a matrix. */
  private static Optional<Series> withoutBareMatrices(List<Source> files) {
    Series series = new Series(nameOf(files));
    try {
      series.readAsOne(files, false);
      return Optional.of(series).filter(rest -> !rest.isPoseAlone());
    } catch (CalibrationFault stillWrong) {
      return Optional.empty();
    }
  }

  private void readAsOne(List<Source> files, boolean bareMatrices) throws CalibrationFault {
    Parts parts = new Parts();
    for (Source file : files) {
      try {
        Document document = parse(file);
        if (Bop.describes(document.fields())) {
          addImages(file.name(), document.fields());
        } else if (document.bare() && !bareMatrices) {
          parts.remark(
              "is read without the numbers in " + document.name() + ", which do not fit the rest");
        } else {
          Formats.read(document, parts);
        }
      } catch (FormatException e) {
        throw new CalibrationFault(file.name(), e.predicate());
      }
    }
    if (byNumbers.isEmpty()) {
      only = settled(name, parts);
    }
  }

  private void addImages(String file, Fields images) throws FormatException {
    for (String number : images.object().keySet()) {
      Fields image = images.child(number);
      add(number, new Member(file, parts -> Bop.readImage(image, parts)));
    }
  }

  private void add(String stem, Member member) {
    numbersByStem.put(stem, numbersIn(stem));
    byNumbers.computeIfAbsent(numbersIn(stem), key -> new ArrayList<>()).add(member);
  }

  private static String numbersIn(String stem) {
    return NUMBER
        .matcher(stem)
        .results()
        .map(number -> number.group().replaceFirst("^0+(?=.)", ""))
        .collect(Collectors.joining(" "));
  }

  private static Parts settled(String name, Parts parts) throws CalibrationFault {
    try {
      parts.settle();
      return parts;
    } catch (FormatException e) {
      throw new CalibrationFault(name, e.predicate());
    }
  }

  public boolean isPoseAlone() {
    return only != null && only.isPoseAlone();
  }

  /** The rig of the frame whose files the choices name. */
  public Named rigFor(Choices choices) throws CalibrationFault {
    if (only != null) {
      return new Named(name, only);
    }
    List<Member> own = byNumbers.get(numbersFor(choices));
    if (own == null) {
      throw new CalibrationFault(
          name,
          "has a calibration for each frame, but none with the name or number of %s: add it, or give the files of one rig alone"
              .formatted(choices.depthFile().isEmpty() ? "this one" : choices.depthFile()));
    }
    Parts parts = new Parts();
    for (Member member : Stream.concat(shared.stream(), own.stream()).toList()) {
      try {
        member.reading.into(parts);
      } catch (FormatException e) {
        throw new CalibrationFault(member.file, e.predicate());
      }
    }
    return new Named(own.get(0).file, settled(own.get(0).file, parts));
  }

  /**
   * A file of the frame's own name comes first, then one of its folder's, as KITTI's tracking set
   * has, and then one with its numbers.
   */
  private String numbersFor(Choices choices) {
    if (choices.depthFile().isEmpty() && byNumbers.size() == 1) {
      return byNumbers.keySet().iterator().next();
    }
    List<String> paths = List.of(choices.depthFile(), choices.guideFile());
    List<String> stems = paths.stream().map(Document::fileName).map(Document::stemOf).toList();
    Stream<String> folders =
        paths.stream().map(path -> Document.fileName(path.replaceFirst("[/\\\\]?[^/\\\\]*$", "")));
    return Stream.concat(
            Stream.concat(stems.stream(), folders)
                .flatMap(stem -> Stream.ofNullable(numbersByStem.get(stem))),
            stems.stream().map(Series::numbersIn).filter(byNumbers::containsKey))
        .findFirst()
        .orElse("none");
  }
}
