import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the example as an application server would: in two class loaders, each of its own over the
 * jars in the arguments, and then again in the first.
 */
final class Containers {
  private Containers() {}

  public static void main(String[] args) throws Exception {
    List<URL> jars = new ArrayList<>();
    for (String jar : args) {
      jars.add(new File(jar).toURI().toURL());
    }
    try (URLClassLoader first = new URLClassLoader(jars.toArray(URL[]::new));
        URLClassLoader second = new URLClassLoader(jars.toArray(URL[]::new))) {
      for (ClassLoader loader : List.of(first, second, first)) {
        loader
            .loadClass("example.Restore")
            .getMethod("main", String[].class)
            .invoke(null, (Object) new String[0]);
      }
    }
  }
}
