package io.github.depthmend.io.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.imageio.ImageReader;
import javax.imageio.spi.ImageReaderSpi;
import org.jspecify.annotations.Nullable;

/**
 * TwelveMonkeys, loaded from jars that travel as resources. On the class path, it would register
 * with ImageIO and change what the host's own {@code ImageIO.read} returns.
 */
final class TiffLibrary extends ClassLoader {
  private static final List<String> JARS =
      List.of(
          "imageio-tiff",
          "imageio-core",
          "imageio-metadata",
          "common-lang",
          "common-io",
          "common-image");

  private static @Nullable ImageReaderSpi provider;

  private final Map<String, byte[]> entries = new HashMap<>();

  private TiffLibrary() throws IOException {
    super(getPlatformClassLoader());
    for (String jar : JARS) {
      InputStream content = TiffLibrary.class.getResourceAsStream(jar + ".jar");
      if (content == null) {
        throw new NoClassDefFoundError(jar + ".jar is missing from depthmend-io");
      }
      try (ZipInputStream zip = new ZipInputStream(content)) {
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
          entries.put(entry.getName(), zip.readAllBytes());
        }
      }
    }
  }

  static synchronized ImageReader newReader() throws IOException {
    if (provider == null) {
      try {
        provider =
            new TiffLibrary()
                .loadClass("com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi")
                .asSubclass(ImageReaderSpi.class)
                .getConstructor()
                .newInstance();
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(e.toString(), e);
      }
    }
    return provider.createReaderInstance(null);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] code = entries.get(name.replace('.', '/') + ".class");
    if (code == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, code, 0, code.length);
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    byte[] content = entries.get(name);
    return content == null ? null : new ByteArrayInputStream(content);
  }
}
