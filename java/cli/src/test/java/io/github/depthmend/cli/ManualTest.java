package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.MissingValues;
import io.github.depthmend.Options;
import io.github.depthmend.PaperModel;
import io.github.depthmend.Preset;
import io.github.depthmend.Quantity;
import io.github.depthmend.frame.internal.flags.FrameFlags;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Parsers;
import io.github.depthmend.frame.internal.text.Text;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds docs/cli.md and the flags to each other, and the flags to the library's options. */
class ManualTest extends Workspace {
  private static final CommandSpec SHARED = Parsers.of(new FrameFlags()).getCommandSpec();

  private static final Set<String> METHOD =
      SHARED.mixins().get("restoration").optionsMap().keySet();

  private static String manual() throws IOException {
    // eval has a page of its own, which is read as a section of the main one.
    String eval = Files.readString(Run.ROOT.resolve("docs/eval.md"));
    return Files.readString(Run.ROOT.resolve("docs/cli.md"))
        + "\n## eval\n"
        + eval.replaceFirst("^# .*", "").replace("\n## ", "\n### ");
  }

  /** The cells of the table rows under a heading, up to the next one of its level or above. */
  private static List<String[]> rows(String heading) throws IOException {
    String rest = manual().split("\n" + heading + "\n", 2)[1];
    return rest.split("\n#{1," + heading.indexOf(' ') + "} ", 2)[0]
        .lines()
        .filter(line -> line.startsWith("| `"))
        .map(line -> line.substring(2).split(" *\\| *", -1))
        .toList();
  }

  private static List<String> quoted(String text) {
    return Pattern.compile("`(.*?)`").matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<String> names(String heading) throws IOException {
    return rows(heading).stream().flatMap(row -> quoted(row[0]).stream()).toList();
  }

  private static List<String> flags(String command) {
    return Main.parser().getSubcommands().get(command).getCommandSpec().options().stream()
        .filter(option -> !option.usageHelp() && !option.versionHelp())
        .map(OptionSpec::longestName)
        .toList();
  }

  private static Options options(String... args) {
    FrameFlags flags = new FrameFlags();
    Parsers.of(flags).parseArgs(args);
    return flags.options();
  }

  @Test
  void listsEveryCommand() throws IOException {
    assertThat(quoted(manual().split("\n## ", 2)[0]))
        .containsAll(Main.parser().getSubcommands().keySet());
  }

  @ParameterizedTest
  @ValueSource(strings = {"restore", "eval", "degrade", "demo", "info"})
  void listsExactlyACommandsFlags(String command) throws IOException {
    assertThat(names("## " + command).stream().filter(name -> name.startsWith("--")))
        .containsExactlyInAnyOrderElementsOf(flags(command));
    assertThat(run(command + " --help").succeeded().out()).contains("Usage: depthmend " + command);
  }

  @Test
  void listsExactlyTheFieldsOfEachReport() throws IOException {
    run(FRAME + "--output ~/o.png --report ~/r.json").succeeded();
    assertThat(names("### Report fields")).containsExactlyElementsOf(json("r.json").keySet());
    assertThat(names("### Metric fields"))
        .containsExactlyElementsOf(
            run("eval --result ~/o.png --truth ~/truth.png --json --per-frame").json().keySet());
  }

  @Test
  void givesTheTrueChoicesRangesAndDefaults() throws IOException {
    List<String> paperFlags = names("### The paper's model");
    int ranges = 0;
    for (String[] row : rows("## restore")) {
      OptionSpec option = SHARED.optionsMap().get(quoted(row[0]).get(0));
      if (option == null || !METHOD.contains(option.longestName())) {
        continue;
      }
      String flag = option.longestName() + "=";
      String other = paperFlags.contains(option.longestName()) ? "--preset=paper" : "--missing=7";
      if (option.type().isEnum()) {
        assertThat(row[1])
            .isEqualTo(Text.list(List.of((Enum<?>[]) option.type().getEnumConstants())));
      }
      if (row[2].matches("[\\d.]+") || option.type().isEnum()) {
        Options stated = options(other, flag + row[2]);
        assertThat(stated).isEqualTo(options(other));
        assertThat(String.join(" ", option.description()))
            .containsAnyOf("(default: " + row[2] + ")", row[2] + " (default)");
      }
      if (row[1].contains(" to ")) {
        String[] ends = row[1].split(" to ", 2);
        // The product of these two has a limit of its own.
        String room =
            flag.startsWith("--bandwidth-st")
                ? "--bandwidth-smoothness=0"
                : flag.startsWith("--bandwidth-sm") ? "--bandwidth-step=0" : "--disparity";
        assertThat(options(other, room, flag + ends[0]))
            .isNotEqualTo(options(other, room, flag + ends[1]));
        assertThatThrownBy(() -> options(other, flag + "-1"))
            .isInstanceOf(BadInputException.class)
            .satisfies(e -> assertThat(e.getMessage()).startsWith(option.longestName() + " is -1"))
            .satisfies(e -> assertThat(statedRange(e.getMessage())).isEqualTo(numbers(ends)));
        ranges++;
      }
    }
    assertThat(ranges).isGreaterThan(10);
  }

  private static double[] statedRange(String message) {
    return numbers(message.replaceAll(".* from |\\.$", "").split(" to ", 2));
  }

  private static double[] numbers(String[] texts) {
    return Arrays.stream(texts).mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  void everySettingOfTheLibraryHasAFlag() {
    Map<String, String> renamed =
        Map.of(
            "--quantity", "--disparity",
            "--markers", "--missing",
            "--missing-values", "--missing",
            "--paper-model", "--plain-mrf",
            "--adaptive-bandwidth", "--fixed-bandwidth");
    Stream<String> expected =
        Stream.of(Options.class, PaperModel.class, MissingValues.class)
            .flatMap(type -> Arrays.stream(type.getMethods()))
            .map(Method::getName)
            .filter(name -> name.startsWith("with"))
            .map(
                name ->
                    name.replace("with", "-").replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT))
            .map(flag -> renamed.getOrDefault(flag, flag));
    assertThat(expected).isNotEmpty().isSubsetOf(flags("restore"));
  }

  @Test
  void theVariantsAndSampleFlagsReachTheOptions() {
    Options paper = Options.of(Preset.PAPER);
    assertThat(options("--preset=paper", "--plain-mrf", "--alpha=0.5"))
        .isEqualTo(paper.withPaperModel(PaperModel.plainMrf().withAlpha(0.5)));
    assertThat(
            options(
                "--preset=paper",
                "--data-term=l2-pixel",
                "--smoothness-term=L2",
                "--fixed-bandwidth"))
        .isEqualTo(paper.withPaperModel(PaperModel.plainMrf()));
    assertThat(options("--disparity", "--zero-valid", "--missing=2047,65535"))
        .isEqualTo(
            Options.of(Preset.ACCURATE)
                .withQuantity(Quantity.DISPARITY)
                .withMissingValues(
                    MissingValues.standard().withZeroValid().withMarkers(2047, 65535)));
  }
}
