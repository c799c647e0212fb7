package io.github.depthmend.io;

import static io.github.depthmend.io.Images.fixture;
import static io.github.depthmend.io.Images.latin1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What depends on the JVM's heap, folders or class loader. */
class SeparateJvmTest {
  @TempDir Path folder;

  /** Reads each file as depth, and prints the outcome. */
  static final class Reader {
    private Reader() {}

    public static void main(String[] files) {
      for (String file : files) {
        try {
          System.out.println(ImageFile.open(Path.of(file)).readDepth());
        } catch (DepthFileException e) {
          System.out.println(e.isBadInput() + " " + e.getMessage());
        }
      }
    }
  }

  private static List<String> run(List<String> options, List<Path> files) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Reader.class.getName()));
    files.forEach(file -> command.add(file.toString()));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    List<String> lines = process.inputReader().lines().toList();
    assertThat(process.waitFor()).isZero();
    return lines;
  }

  /** Overwrites a fixture's width and height, which are 32-bit numbers at two places. */
  private Path resized(String name, ByteOrder order, int widthAt, int heightAt, int side)
      throws IOException {
    byte[] file = Files.readAllBytes(fixture(name));
    ByteBuffer.wrap(file).order(order).putInt(widthAt, side).putInt(heightAt, side);
    return Files.write(folder.resolve(side + name), file);
  }

  @ParameterizedTest
  @CsvSource({"16000, truncated|damaged", "1000000, the limits are"})
  void aGiantHeaderIsRefusedUnderASmallHeap(int side, String cause) throws Exception {
    String exr = Files.readString(fixture("ramp_rgb.exr"), StandardCharsets.ISO_8859_1);
    int window = exr.indexOf("dataWindow\0box2i\0") + 21;
    String fields = "{'descr':'<f4','fortran_order':False,'shape':(%s,%1$s)}".formatted(side);
    byte[] jpeg = Files.readAllBytes(fixture("colours_progressive.jpg"));
    int frame = new String(jpeg, StandardCharsets.ISO_8859_1).indexOf("\u00ff\u00c2");
    char jpegSide = (char) Math.min(side, 0xffff);
    ByteBuffer.wrap(jpeg).putChar(frame + 5, jpegSide).putChar(frame + 7, jpegSide);
    List<Path> files =
        List.of(
            resized("ramp_rgba.png", ByteOrder.BIG_ENDIAN, 16, 20, side),
            resized("colours.bmp", ByteOrder.LITTLE_ENDIAN, 18, 22, side),
            resized("ramp_signed_predictor.tif", ByteOrder.LITTLE_ENDIAN, 18, 30, side),
            resized("ramp_rgb.exr", ByteOrder.LITTLE_ENDIAN, window + 8, window + 12, side),
            Files.write(
                folder.resolve("a.npy"),
                latin1("\u0093NUMPY\1\0" + (char) fields.length() + "\0" + fields)),
            Files.write(folder.resolve("a.jpg"), jpeg),
            Files.write(folder.resolve("a.pgm"), latin1("P2 %s %1$s 255 1".formatted(side))),
            Files.write(folder.resolve("a.pfm"), latin1("Pf %s %1$s -1 1".formatted(side))));
    assertThat(run(List.of("-Xmx16m"), files))
        .hasSameSizeAs(files)
        .allSatisfy(line -> assertThat(line).containsPattern(cause));
  }

  @Test
  void aHundredMegapixelsAreReadOrRefusedWithTheMemoryTheyNeed() throws Exception {
    Path large = Files.write(folder.resolve("large.pgm"), latin1("P5 10000 10000 255\n"));
    try (RandomAccessFile sparse = new RandomAccessFile(large.toFile(), "rw")) {
      sparse.setLength(sparse.length() + 100_000_000);
    }
    assertThat(run(List.of("-Xmx16m"), List.of(large)))
        .singleElement()
        .asString()
        .contains("needs about 477 MiB", "raise -Xmx");
    assertThat(run(List.of("-Xmx1g"), List.of(large)))
        .singleElement()
        .asString()
        .startsWith("DepthMap[10000 x 10000");
  }

  @Test
  void aPlatformWithNoExrDecoderIsToldSo() throws Exception {
    assertThat(
            run(
                List.of("-Dos.arch=riscv64", "-Duser.home=" + folder),
                List.of(fixture("ramp_rgb.exr"))))
        .singleElement()
        .asString()
        .startsWith("false ")
        .contains("native OpenEXR decoder", "riscv64", "convert the file");
  }

  @Test
  void exrNeedsNoTemporaryFolderAndLeavesNothingBehind() throws Exception {
    Path home = Files.createDirectory(folder.resolve("my home"));
    List<String> options =
        List.of("-Djava.io.tmpdir=" + folder.resolve("absent"), "-Duser.home=" + home);
    assertThat(run(options, List.of(fixture("ramp_rgb.exr"))))
        .singleElement()
        .asString()
        .startsWith("DepthMap[37 x 29");
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void everyFormatIsReadUnderAForeignClassLoader() throws Exception {
    List<URL> jars = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!entry.contains("lwjgl")) {
        jars.add(Path.of(entry).toUri().toURL());
      }
    }
    try (URLClassLoader loader =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Class<?> foreign = loader.loadClass(ImageFile.class.getName());
      for (String name :
          List.of("ramp_rgb.exr", "ramp_packbits.tif", "colours_cmyk.jpg", "colours.bmp")) {
        Object file = foreign.getMethod("open", Path.class).invoke(null, fixture(name));
        assertThat(foreign.getMethod("readGuide").invoke(file).toString()).contains("37 x 29");
      }
    }
  }
}
