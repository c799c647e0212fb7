package io.github.depthmend.io.internal.calibration;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonReader;
import io.github.depthmend.io.internal.ByteOrderMark;
import io.github.depthmend.io.internal.FormatException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Reads JSON, YAML, XML, INI, bare numbers and lines of {@code key: values} into one kind of tree.
 */
public final class Documents {
  /** Of BOP's file, which has a camera for each of thousands of images. */
  public static final int MOST_BYTES = 16 << 20;

  private static final int MOST_BYTES_OF_A_RIG = 1 << 20;
  private static final Pattern KITTI_LINE =
      Pattern.compile(
          "(?m)^[ \\t]*(calib_time:|(P[0-3]|P_rect_0[0-3]):?[ \\t]*[-+0-9][^\\s,]*[ \\t]+[-+0-9])");

  /** A line with a bracket, a list's dash, or a key that opens a group. */
  private static final Pattern YAML_LINE =
      Pattern.compile("(?m)^[ \\t]*(\\w+:[ \\t]*(\\[|!!|\\n[ \\t]+\\w+:)|- )");

  private static final Pattern KEY_WITHOUT_COLON = Pattern.compile("[A-Za-z]\\w*(?=\\s+[-+.0-9])");
  private static final int MOST_NESTING = 32;

  private Documents() {}

  static Document parse(String name, ByteBuffer content) throws FormatException {
    int limit = name.startsWith("scene_") ? MOST_BYTES : MOST_BYTES_OF_A_RIG;
    if (content.limit() > limit) {
      throw new FormatException(
          "is larger than a calibration's limit of %s MiB: check the path".formatted(limit >> 20));
    }
    // Only ASCII matters. The Azure Kinect's SDK ends its text with a zero.
    String text =
        ISO_8859_1
            .decode(ByteOrderMark.remove(content).duplicate())
            .toString()
            .replaceAll("\r\n?", "\n")
            .replaceAll("[\\x00\\x1a]+\\s*\\z", "")
            .replaceAll("\\xc2?\\xa0", " ")
            .replaceAll("[^\\n\\t -~]", "?");
    JsonObject matrix = bareMatrix(text);
    JsonElement root = matrix != null ? matrix : tree(name, text);
    return new Document(
        name,
        new Fields(root instanceof JsonObject object ? object : new JsonObject(), ""),
        matrix != null,
        text.stripTrailing().endsWith("\n---"));
  }

  private static JsonElement tree(String name, String text) throws FormatException {
    if (text.stripLeading().startsWith("<")) {
      return xml(text.strip());
    }
    Optional<JsonObject> ini = Ini.parse(text);
    if (ini.isPresent()) {
      return ini.get();
    } else if (text.stripLeading().matches("(?s)(//|[\\[{]).*")) {
      return json(text);
    } else if (KITTI_LINE.matcher(text).find()) {
      return keyedLines(text);
    } else if (!name.matches("(?is).*\\.(txt|ini|conf|csv)")) {
      return yaml(text);
    }
    try {
      return YAML_LINE.matcher(text).find() ? yaml(text) : keyedLines(text);
    } catch (FormatException prose) {
      // A folder's notes are no calibration, and must not spoil it.
      return keyedLines(text);
    }
  }

  /** Null unless, comments aside, the text is the numbers of a 3 × 3, 3 × 4 or 4 × 4 matrix. */
  private static @Nullable JsonObject bareMatrix(String text) {
    String numbers = text.replaceAll("[#%].*", "").replaceAll("[\\s,;\\[\\]\"]+", " ").strip();
    if (!numbers.matches("[-+.0-9eE ]{17,2000}")
        || !List.of(9, 12, 16).contains(numbers.split(" ", -1).length)) {
      return null;
    }
    JsonObject matrix = new JsonObject();
    matrix.addProperty(BareMatrix.KEY, numbers);
    return matrix;
  }

  private static JsonElement json(String text) throws FormatException {
    JsonReader reader = new JsonReader(new StringReader(text));
    reader.setNestingLimit(MOST_NESTING);
    try {
      return JsonParser.parseReader(reader);
    } catch (JsonParseException e) {
      String cause = String.valueOf(e.getMessage());
      throw cause.contains("Nesting limit")
          ? tooDeep()
          : malformed("JSON", cause.replaceFirst("(?s).* at line (\\d+).*|.*", "$1"));
    }
  }

  private static JsonElement yaml(String text) throws FormatException {
    // Editors leave tabs, each of which stands for a step of the file's own indentation.
    int step =
        text.lines()
            .filter(line -> line.matches(" +\\w.*"))
            .mapToInt(line -> line.length() - line.stripLeading().length())
            .min()
            .orElse(4);
    // OpenCV writes a header and keys that are not quite YAML.
    String mended =
        text.replace("\t", " ".repeat(Math.min(8, step)))
            .replaceFirst("\\A(\\s*)%YAML.*", "$1")
            .replaceAll("(?m)^( *\\w+):(?=[^\\s:])", "$1: ");
    try {
      LoadSettings settings = LoadSettings.builder().build();
      Iterator<Event> events = new ParserImpl(settings, new StreamReader(settings, mended));
      while (events.hasNext()) {
        Event event = events.next();
        if (event.getEventId() == Event.ID.MappingStart) {
          JsonObject first = yamlNode(event, events, 1).getAsJsonObject();
          if (first.get("transforms") instanceof JsonArray transforms) {
            addLaterTransforms(events, transforms);
          }
          return first;
        }
      }
      return new JsonObject();
    } catch (MarkedYamlEngineException e) {
      throw malformed("YAML", e.getProblemMark().map(mark -> "" + (mark.getLine() + 1)).orElse(""));
    } catch (YamlEngineException e) {
      throw malformed("YAML", "");
    }
  }

  /** Each publisher on /tf_static sends a message of its own. */
  private static void addLaterTransforms(Iterator<Event> events, JsonArray transforms)
      throws FormatException {
    while (events.hasNext()) {
      Event event = events.next();
      if (event.getEventId() == Event.ID.MappingStart
          && yamlNode(event, events, 1).getAsJsonObject().get("transforms")
              instanceof JsonArray more) {
        transforms.addAll(more);
      }
    }
  }

  /** Tags are ignored, and an alias is not followed. */
  private static JsonElement yamlNode(Event first, Iterator<Event> events, int depth)
      throws FormatException {
    if (depth > MOST_NESTING) {
      throw tooDeep();
    } else if (first.getEventId() == Event.ID.SequenceStart) {
      JsonArray items = new JsonArray();
      for (Event event = events.next();
          event.getEventId() != Event.ID.SequenceEnd;
          event = events.next()) {
        items.add(yamlNode(event, events, depth + 1));
      }
      return items;
    } else if (first.getEventId() == Event.ID.MappingStart) {
      JsonObject fields = new JsonObject();
      for (Event event = events.next();
          event.getEventId() != Event.ID.MappingEnd;
          event = events.next()) {
        JsonElement key = yamlNode(event, events, depth + 1);
        fields.add(
            key.isJsonPrimitive() ? key.getAsString() : "",
            yamlNode(events.next(), events, depth + 1));
      }
      return fields;
    }
    return new JsonPrimitive(first instanceof ScalarEvent scalar ? scalar.getValue() : "an alias");
  }

  private static JsonElement xml(String text) throws FormatException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(text));
      reader.nextTag();
      return xmlNode(reader, 1);
    } catch (XMLStreamException e) {
      throw malformed("XML", e.getLocation() == null ? "" : "" + e.getLocation().getLineNumber());
    }
  }

  private static JsonElement xmlNode(XMLStreamReader reader, int depth)
      throws FormatException, XMLStreamException {
    if (depth > MOST_NESTING) {
      throw tooDeep();
    }
    JsonObject children = new JsonObject();
    StringBuilder text = new StringBuilder();
    for (int event = reader.next();
        event != XMLStreamConstants.END_ELEMENT;
        event = reader.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        children.add(reader.getLocalName(), xmlNode(reader, depth + 1));
      } else if (reader.isCharacters()) {
        text.append(reader.getText());
      }
    }
    return children.isEmpty() ? new JsonPrimitive(text.toString().strip()) : children;
  }

  /** A comment is the key of the bare numbers after it. */
  private static JsonElement keyedLines(String text) {
    JsonObject fields = new JsonObject();
    String key = "";
    StringBuilder values = new StringBuilder();
    for (String stored : (text + "\n#").lines().map(String::strip).toList()) {
      // KITTI's tracking set leaves some colons out.
      Matcher bare = KEY_WITHOUT_COLON.matcher(stored);
      String line = bare.lookingAt() ? bare.group() + ":" + stored.substring(bare.end()) : stored;
      int colon = line.indexOf(':');
      if (line.startsWith("#") || colon > 0) {
        fields.addProperty(key, values.toString().strip());
        key = (colon > 0 ? line.substring(0, colon) : line.substring(1)).strip();
        values = new StringBuilder(colon > 0 ? line.substring(colon + 1) : "");
      } else {
        values.append(' ').append(line);
      }
    }
    return fields;
  }

  private static FormatException tooDeep() {
    return new FormatException(
        "is nested deeper than a calibration's limit of "
            + MOST_NESTING
            + " levels: check the path");
  }

  private static FormatException malformed(String format, String line) {
    return new FormatException(
        "is not valid %s%s: correct it"
            .formatted(format, line.isEmpty() ? "" : " at line " + line));
  }
}
