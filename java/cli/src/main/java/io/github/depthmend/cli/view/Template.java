package io.github.depthmend.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins the markup, the style, the scripts and the content into one file. */
final class Template {
  /** Each after those that it imports. The build takes the folder three from its WebJar. */
  private static final List<String> MODULES =
      List.of(
          "three/three.core.min.js",
          "three/three.module.min.js",
          "three/OrbitControls.js",
          "scales.js",
          "frames.js",
          "surface.js",
          "stage.js",
          "profile.js",
          "probe.js",
          "main.js");

  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  /** It escapes angle brackets, so that no name can end the element that holds it. */
  private static final Gson JSON = new GsonBuilder().serializeNulls().create();

  private Template() {}

  static byte[] filledWith(JsonObject content) throws IOException {
    JsonObject modules = new JsonObject();
    for (String path : MODULES) {
      modules.addProperty(path.substring(path.indexOf('/') + 1), Packing.deflated(bytes(path)));
    }
    Map<String, String> slots =
        Map.of(
            "licence", text("three/LICENSE"),
            "style", text("page.css"),
            "loader", text("loader.js"),
            "modules", JSON.toJson(modules),
            "content", JSON.toJson(content));
    return SLOT.matcher(text("page.html"))
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))))
        .getBytes(UTF_8);
  }

  private static String text(String path) throws IOException {
    return new String(bytes(path), UTF_8);
  }

  private static byte[] bytes(String path) throws IOException {
    try (InputStream resource = Template.class.getResourceAsStream(path)) {
      return Objects.requireNonNull(resource, path).readAllBytes();
    }
  }
}
