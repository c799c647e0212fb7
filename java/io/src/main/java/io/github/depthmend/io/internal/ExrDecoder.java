package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * OpenEXR: reads the header, picks the channels by name, and has {@link ExrProcess} decode them.
 */
final class ExrDecoder implements Decoder {
  private static final String ALPHA = "(?is)(.*\\.)?(a|alpha)";

  /** The likeliest first. Blender's "Denoising Depth" is not the depth pass. */
  private static final List<String> DEPTH_NAMES =
      List.of(
          "(?is)z",
          "(?is)(.*\\.)?depth(\\.[zv])?",
          "(?is)(.*\\.)?depth\\.[ry]",
          "(?is).*depth.*\\.[zv]",
          "(?is).*depth.*\\.[ry]",
          "(?is).*depth.*");

  private final ByteBuffer file;
  private final List<ExrPart> parts;

  /** Channels of one part, by their places in its header. */
  record Selection(int part, List<Integer> channels) {}

  ExrDecoder(ByteBuffer file) throws FormatException {
    this.file = file;
    parts = ExrPart.readAll(file);
  }

  @Override
  public Header header() {
    return parts.get(0).size();
  }

  @Override
  public Pixels decode() throws FormatException {
    return decode(colour().or(this::sole).or(this::depth));
  }

  private Pixels decode(Optional<Selection> found) throws FormatException {
    if (found.isEmpty()) {
      List<String> names = parts.get(0).channels();
      throw new FormatException(
          "has the channels %s, and none is clearly the one to read: name it Z, or save it alone"
              .formatted(String.join(", ", names.subList(0, Math.min(names.size(), 8)))));
    }
    Selection selection = found.get();
    Header size = parts.get(selection.part).size();
    if (size.width() != header().width() || size.height() != header().height()) {
      throw FormatException.unsupported("parts of different sizes", "save one part alone");
    }
    float[] samples = ExrProcess.decode(file, parts, selection);
    return Pixels.of(size, selection.channels.size(), samples);
  }

  @Override
  public Pixels decodeDepth() throws FormatException {
    Optional<Selection> named = depth();
    // A layer of colours may have its data in any one of them.
    Optional<Selection> layer = named.flatMap(this::coloursWithRed);
    if (layer.isPresent()) {
      Pixels colours = decode(layer);
      if (Conversions.dataChannel(colours).isPresent()) {
        return colours;
      }
    }
    return decode(named.or(this::sole).or(this::colour));
  }

  @Override
  public Optional<String> choice() {
    long layers =
        matching("(?is)z|.*depth.*").stream()
            .map(found -> nameOf(found).replaceFirst("\\.[RGB]\\z", ""))
            .distinct()
            .count();
    return depth()
        .filter(any -> layers > 1)
        .map(chosen -> "has several channels of depth, of which " + nameOf(chosen) + " is read");
  }

  private String nameOf(Selection selection) {
    return parts.get(selection.part).channels().get(selection.channels.get(0));
  }

  private Optional<Selection> depth() {
    for (String pattern : DEPTH_NAMES) {
      List<Selection> found = matching(pattern);
      if (!found.isEmpty()) {
        return Optional.of(found.get(0));
      }
    }
    return Optional.empty();
  }

  private Optional<Selection> sole() {
    List<Selection> found = matching("(?s).*");
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** Finds R, G and B: those of no layer if there are any, else the first layer's. */
  private Optional<Selection> colour() {
    for (String pattern : List.of("R", "(?s).*\\.R")) {
      for (Selection red : matching(pattern)) {
        if (coloursWithRed(red).isPresent()) {
          return coloursWithRed(red);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Selection> coloursWithRed(Selection red) {
    List<String> names = parts.get(red.part).channels();
    String layer = nameOf(red).replaceFirst("R\\z", "");
    List<Integer> rgb = Stream.of("R", "G", "B").map(c -> names.indexOf(layer + c)).toList();
    return rgb.contains(-1) ? Optional.empty() : Optional.of(new Selection(red.part, rgb));
  }

  private List<Selection> matching(String pattern) {
    List<Selection> found = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      List<String> names = parts.get(part).channels();
      for (int channel = 0; channel < names.size(); channel++) {
        if (names.get(channel).matches(pattern) && !names.get(channel).matches(ALPHA)) {
          found.add(new Selection(part, List.of(channel)));
        }
      }
    }
    return found;
  }
}
