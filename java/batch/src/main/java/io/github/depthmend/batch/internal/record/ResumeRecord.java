package io.github.depthmend.batch.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.github.depthmend.frame.internal.text.Json;
import io.github.depthmend.io.OutputFiles;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which outputs are finished, and from what. Each line is a claim that is checked against the files
 * before it is believed, so one that is lost, torn, stale or of a later version costs only the time
 * to restore its frame again.
 */
public final class ResumeRecord implements Closeable {
  private static final JsonPrimitive FORMAT_VERSION = new JsonPrimitive(1);

  /**
   * The checksums of the options, and of the inputs and the outputs in turn.
   *
   * @param model that of the model, or null from a release that did not record it
   */
  public record Entry(
      String name,
      String options,
      @Nullable String model,
      String inputs,
      String output,
      JsonObject details) {}

  private final Path path;
  private final Map<String, String> lines = new ConcurrentSkipListMap<>();
  private final LineFile file;

  public ResumeRecord(Path path) throws IOException {
    this.path = path;
    if (Files.exists(path)) {
      try (BufferedReader reader =
          new BufferedReader(new InputStreamReader(Files.newInputStream(path), UTF_8))) {
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
          String whole = line + "\n";
          parse(line).ifPresent(entry -> lines.put(entry.name(), whole));
        }
      }
      // Otherwise a new line could be joined to a torn one.
      tidy();
    }
    file = new LineFile(path, StandardOpenOption.APPEND);
  }

  /** May be called from any thread. */
  public Optional<Entry> find(String name) {
    return Optional.ofNullable(lines.get(name)).flatMap(ResumeRecord::parse);
  }

  public synchronized void add(Entry entry) throws IOException {
    JsonObject details = entry.details().deepCopy();
    // These describe a run, not its result.
    details.keySet().removeIf(field -> field.endsWith("Seconds") || field.equals("threads"));
    JsonObject json = new JsonObject();
    json.add("formatVersion", FORMAT_VERSION);
    json.addProperty("name", entry.name());
    json.addProperty("options", entry.options());
    json.addProperty("model", entry.model());
    json.addProperty("inputs", entry.inputs());
    json.addProperty("output", entry.output());
    json.add("details", details);
    file.add(json);
    lines.put(entry.name(), Json.line(json));
  }

  /** Ends a run that went well: leaves one line for each output, in the order of their names. */
  public void finish() throws IOException {
    close();
    tidy();
  }

  private void tidy() throws IOException {
    OutputFiles.write(path, String.join("", lines.values()).getBytes(UTF_8));
  }

  private static Optional<Entry> parse(String line) {
    JsonElement parsed;
    try {
      parsed = JsonParser.parseString(line);
    } catch (JsonParseException torn) {
      return Optional.empty();
    }
    if (!(parsed instanceof JsonObject json
        && FORMAT_VERSION.equals(json.get("formatVersion"))
        && json.get("details") instanceof JsonObject details
        && Stream.of("name", "options", "inputs", "output")
            .allMatch(field -> json.get(field) instanceof JsonPrimitive))) {
      return Optional.empty();
    }
    return Optional.of(
        new Entry(
            json.get("name").getAsString(),
            json.get("options").getAsString(),
            json.get("model") instanceof JsonPrimitive model ? model.getAsString() : null,
            json.get("inputs").getAsString(),
            json.get("output").getAsString(),
            details));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
