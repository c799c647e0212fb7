package io.github.depthmend.batch.internal.storage;

import java.util.Locale;
import java.util.Set;

/** The parts of locations and relative names, which "/" separates on every system. */
public final class Names {
  /** The subfolder that marks a folder of results, and holds its lock and resume record. */
  public static final String STATE_FOLDER = ".depthmend";

  private static final Set<String> IMAGE_EXTENSIONS =
      Set.of(
          "png", "jpg", "jpeg", "jpe", "jfif", "tif", "tiff", "bmp", "pgm", "ppm", "pnm", "pfm",
          "npy", "exr");

  /** Point clouds and raw files. They count as depth only in a folder that has no other. */
  private static final Set<String> SCAN_EXTENSIONS = Set.of("bin", "ply", "pcd", "raw");

  private Names() {}

  public static String join(String folder, String name) {
    return folder.isEmpty() || folder.endsWith("/") ? folder + name : folder + "/" + name;
  }

  /** With its final slash, or empty. */
  public static String folder(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  public static String fileName(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** In lower case and without the dot, or empty. */
  public static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot > name.lastIndexOf('/') ? name.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  public static boolean isImage(String name) {
    return IMAGE_EXTENSIONS.contains(extension(name));
  }

  public static boolean isScan(String name) {
    return SCAN_EXTENSIONS.contains(extension(name));
  }

  /** Only an image's extension is dropped: the end of {@code 12.25} is part of its name. */
  public static String stem(String name) {
    return isImage(name) || isScan(name) ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** Both must be canonical. */
  public static boolean isInside(String location, String folder) {
    return location.startsWith(join(folder, ""));
  }
}
