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
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Reads JSON, YAML, XML and lines of {@code key: values} into one kind of tree. */
public final class Documents {
  public static final int MOST_BYTES = 1 << 20;
  private static final int MOST_NESTING = 32;

  private Documents() {}

  static JsonElement parse(String name, ByteBuffer content) throws FormatException {
    if (content.limit() > MOST_BYTES) {
      throw new FormatException("is larger than a calibration's limit of 1 MiB: check the path");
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
    if (text.stripLeading().startsWith("<")) {
      return xml(text.strip());
    } else if (text.stripLeading().matches("(?s)(//|[\\[{]).*")) {
      return json(text);
    }
    boolean kitti = text.matches("(?s)(.*\\n)?\\s*(calib_time|P[0-3]|P_rect_0[0-3]):.*");
    return kitti || name.matches("(?is).*\\.txt") ? keyedLines(text) : yaml(text);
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
          return yamlNode(event, events, 1);
        }
      }
      return new JsonObject();
    } catch (MarkedYamlEngineException e) {
      throw malformed("YAML", e.getProblemMark().map(mark -> "" + (mark.getLine() + 1)).orElse(""));
    } catch (YamlEngineException e) {
      throw malformed("YAML", "");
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
    for (String line : (text + "\n#").lines().map(String::strip).toList()) {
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
