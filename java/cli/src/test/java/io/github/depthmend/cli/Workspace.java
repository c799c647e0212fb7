package io.github.depthmend.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Quantity;
import io.github.depthmend.SampleType;
import io.github.depthmend.cli.synthetic.Scene;
import io.github.depthmend.cli.synthetic.Sensor;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A folder with a small frame of the demo's room: color.png, truth.png and depth.png. */
abstract class Workspace {
  static final Scene SCENE = Scene.render(96, 72);
  static final String FRAME = "restore --depth ~/depth.png --guide ~/color.png ";

  @TempDir Path folder;

  @BeforeEach
  void writeFrame() throws IOException {
    Sensor sensor =
        new Sensor(Sensor.Kind.TOF, 2, Sensor.Sampling.AVERAGE, OptionalDouble.of(60), 0.05, 0);
    DepthMap depth = sensor.measure(SCENE.depth(), MissingValues.standard(), Quantity.DEPTH);
    ImageIO.write(SCENE.color(), "png", folder.resolve("color.png").toFile());
    write("truth.png", SCENE.depth());
    write("depth.png", depth);
  }

  /** Runs a command whose words are separated by spaces, with ~ for the folder. */
  Run run(String command) {
    return Run.of(
        Arrays.stream(command.split(" +", -1))
            .map(word -> word.replace("~", folder.toString()))
            .toArray(String[]::new));
  }

  /** Runs a command in a JVM of its own, from the folder. */
  Run fork(String jvmOptions, String command) throws IOException, InterruptedException {
    return Run.shell(folder, script(jvmOptions, command));
  }

  static String script(String jvmOptions, String command) {
    return Run.JAVA
        + "-XX:TieredStopAtLevel=1 "
        + jvmOptions
        + " "
        + Main.class.getName()
        + " "
        + command.replace("~", ".");
  }

  /** Runs a script of tests/cli from the folder; the test is skipped without its module. */
  Run python(String module, String script, String args) throws IOException, InterruptedException {
    String python = "/usr/bin/python3 ";
    String probe = "-c 'import importlib.util as u; exit(not u.find_spec(\"%s\"))'";
    assumeTrue(
        Run.shell(folder, python + probe.formatted(module)).status() == 0,
        "python3-" + module + " is not installed");
    Files.copy(Run.ROOT.resolve("tests/cli").resolve(script), folder.resolve(script));
    return Run.shell(folder, python + script + " " + args).succeeded();
  }

  void write(String name, DepthMap map) throws IOException {
    SampleType type =
        map.sampleType() == SampleType.FLOAT ? SampleType.UNSIGNED_16 : map.sampleType();
    DepthWriter.standard().write(map, type, folder.resolve(name));
  }

  DepthMap read(String name) throws IOException {
    return ImageFile.open(folder.resolve(name)).readDepth();
  }

  JsonObject json(String name) throws IOException {
    return JsonParser.parseString(Files.readString(folder.resolve(name))).getAsJsonObject();
  }

  /** Every file and folder, with a hash of its content. */
  Map<Path, Integer> snapshot() throws IOException {
    Map<Path, Integer> hashes = new HashMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.toList()) {
        hashes.put(path, Files.isRegularFile(path) ? Arrays.hashCode(Files.readAllBytes(path)) : 0);
      }
    }
    return hashes;
  }
}
