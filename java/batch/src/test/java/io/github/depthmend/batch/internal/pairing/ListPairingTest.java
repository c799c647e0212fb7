package io.github.depthmend.batch.internal.pairing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListPairingTest extends PlanFixture {
  private static final List<String> PAIRS =
      List.of("d/a b.png + g/1.jpg > d/a b.png", "d/é.png + g/2.jpg > d/é.png");

  private Plan planList(String text, Charset charset, String more) throws IOException {
    Files.write(root.resolve("list.csv"), text.getBytes(charset));
    return plan("--list ~/list.csv" + more);
  }

  private Plan planList(String text) throws IOException {
    return planList(text, UTF_8, "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "depth,guide\nd/a b.png,g/1.jpg\nd/é.png,g/2.jpg",
        "\uFEFFDEPTH;Guide\r\nd/a b.png;g/1.jpg\r\n;\r\n\r\nd/é.png;g/2.jpg\r\n;\r\n",
        "sep=;\r\n\"Depth\";\"Colour\"\r\n\"d/a b.png\";\"g/1.jpg\"\r\n\"d/é.png\";\"g/2.jpg\"\r\n",
        "Take 3,,\n\n,RGB file,depth_path\n1,g/1.jpg,d/a b.png\n2,g/2.jpg,d/é.png\n",
        "depth\tguide\tnote\rd\\a b.png\tg\\1.jpg\tx, y; z\rd\\é.png\tg\\2.jpg\r",
        " depth , image \n d/a b.png\u00A0, \"g/1.jpg\" \nd/é.png, g/2.jpg,,\n",
        "d/é.png;g/2.jpg\nd/a b.png;g/1.jpg\n",
        "depth,guide\nd/a b.png,g/1.jpg\n\uFEFFdepth,guide\nd/é.png,g/2.jpg\nd/é.png,g/2.jpg\n",
      })
  void readsWhatSpreadsheetsSave(String text) throws IOException {
    Plan plan = planList(text);
    assertThat(pairs(plan)).isEqualTo(PAIRS);
    assertThat(plan.rejections()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void readsEachEncoding(String name) throws IOException {
    Charset charset = Charset.forName(name);
    String text = "Depth;Guide\r\nd/a b.png;g/1.jpg\r\nd/é.png;g/2.jpg\r\n";
    if (!name.equals("UTF-32LE")) {
      assertThat(pairs(planList(text, charset, ""))).isEqualTo(PAIRS);
    }
    if (name.startsWith("UTF")) {
      assertThat(pairs(planList("\uFEFF" + text, charset, ""))).isEqualTo(PAIRS);
    }
  }

  @Test
  void entriesAreRelativeToTheFoldersThatAreGiven() throws IOException {
    String text =
        "depth,guide,confidence,output\n1.png,1.jpg,1.png,\n%s,2.jpg,,\n\"3,4.png\",3.jpg,,x/y.npy\n"
            .formatted(root.resolve("d/sub/2.png"));
    assertThat(pairs(planList(text, UTF_8, " --depth ~/d --guide ~/g --confidence ~/c")))
        .containsExactly(
            "d/1.png + g/1.jpg + c/1.png > 1.png",
            "d/sub/2.png + g/2.jpg > sub/2.png",
            "d/3,4.png + g/3.jpg > x/y.npy");
  }

  @Test
  void aBadRowIsNamedByItsLine() throws IOException {
    Plan plan =
        planList(
            """
            depth,guide,output
            1.png,,
            2.png,2.jpg,../2.png
            3.png,3.jpg,C:\\3.png
            4,5.png,4.jpg,4.png
            5.png,5.jpg,.depthmend/5.png
            ../6.png,6.jpg,
            """);
    assertThat(pairs(plan)).containsExactly("../6.png + 6.jpg > 6.png");
    assertThat(complaints(plan))
        .satisfiesExactly(
            message -> assertThat(message).startsWith("Line 2 of list.csv names no guide"),
            message -> assertThat(message).startsWith("Line 3").contains("relative name"),
            message -> assertThat(message).startsWith("Line 4").contains("relative name"),
            message -> assertThat(message).startsWith("Line 5").contains("more cells"),
            message -> assertThat(message).contains("overwrite an input or the record"));
  }

  @Test
  void noEntryLeadsOutOfTheOutputFolder() throws IOException {
    List<String> pieces = List.of("..", "..", ".", "/", "/", "\\", "a", "out", "C:", "\0", " ");
    Random random = new Random(7);
    StringBuilder text = new StringBuilder("depth,guide,output\n");
    for (int row = 0; row < 2000; row++) {
      String entry =
          random.ints(6, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining())
              + (row % 5 == 0 ? "" : row + ".png");
      text.append(row % 2 == 0 ? entry + ",g.png,\n" : "d.png,g.png," + entry + "\n");
    }
    Plan plan = planList(text.toString());
    assertThat(plan.frames()).hasSizeGreaterThan(500);
    for (FramePaths frame : plan.frames()) {
      assertThat(Path.of(frame.output()).normalize().getParent())
          .startsWithRaw(root.resolve("out"));
    }
  }

  @Test
  void saysWhyAFileIsNoList() {
    assertThatThrownBy(() -> planList("")).hasMessageContaining("no header");
    assertThatThrownBy(() -> planList("depth,guide\n,\n")).hasMessageContaining("lists no frame");
    assertThatThrownBy(() -> planList("depth,rgb,color\n")).hasMessageContaining("two guide");
    assertThatThrownBy(() -> planList("PK\3\4")).hasMessageContaining("workbook");
    assertThatThrownBy(() -> plan("--list ~/none.csv"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("does not exist");
  }
}
