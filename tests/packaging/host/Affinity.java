import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the example, and prints the calling thread's processors before and after. */
final class Affinity {
  private Affinity() {}

  public static void main(String[] args) throws Exception {
    print();
    Class.forName("example.Restore").getMethod("main", String[].class).invoke(null, (Object) args);
    print();
  }

  private static void print() throws Exception {
    Files.readAllLines(Path.of("/proc/thread-self/status")).stream()
        .filter(line -> line.startsWith("Cpus_allowed_list"))
        .forEach(System.out::println);
  }
}
