package io.github.depthmend.io.internal.calibration;

/**
 * One parsed file.
 *
 * @param name without its folder
 * @param bare whether it held nothing but a matrix
 * @param echoed whether it ends as the output of ROS's {@code topic echo} does
 */
record Document(String name, Fields fields, boolean bare, boolean echoed) {
  String stem() {
    return stemOf(name);
  }

  /** The end of {@code 12.25} is part of its name. */
  static String stemOf(String fileName) {
    return fileName.replaceFirst("(\\.[A-Za-z][A-Za-z0-9]*)+$", "");
  }

  static String fileName(String path) {
    return path.replaceFirst("(?s).*[/\\\\]", "");
  }
}
