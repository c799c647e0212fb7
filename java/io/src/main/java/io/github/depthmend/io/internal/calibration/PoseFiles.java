package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;
import java.util.stream.IntStream;

/** Files that hold the pose between the cameras. Its direction and order are seldom stated. */
final class PoseFiles {
  /** Of two entries of a matrix that transposing exchanges: about a pixel at VGA. */
  private static final double ASYMMETRY = 2e-3;

  private PoseFiles() {}

  static void read(Document document, Parts parts) throws FormatException {
    Fields all = document.fields();
    Fields fields = all.isGroup("transform") ? all.child("transform") : all;
    if (fields.find("rotation", "translation").isPresent()) {
      Pose pose = fields.pose("rotation", "translation");
      boolean flat = fields.isFlatList("rotation") && fields.numbers("rotation").length == 9;
      add(document.name(), flat ? inItsOrder(pose, document, parts) : pose, parts);
    } else if (fields.find("R", "T").isPresent()) {
      add(document.name(), fields.pose("R", "T"), parts);
    }
  }

  /** The only ROS message of nine numbers and three is RealSense's Extrinsics. */
  private static Pose inItsOrder(Pose rowByRow, Document document, Parts parts) {
    double[] rows = rowByRow.rotation();
    double[] columns = rowByRow.inverse().rotation();
    if (document.echoed() || document.fields().isGroup("header")) {
      parts.remark("is taken for RealSense's extrinsics, whose rotation is column by column");
      return Pose.of(columns, rowByRow.translation());
    } else if (IntStream.range(0, 9).anyMatch(i -> Math.abs(rows[i] - columns[i]) > ASYMMETRY)) {
      parts.remark(
          "has a rotation that is read row by row: if it is column by column, as RealSense's is,"
              + " mend the pose as transpose");
    }
    return rowByRow;
  }

  /** A name such as color_to_depth gives the direction. */
  static void add(String fileName, Pose pose, Parts parts) throws FormatException {
    String[] ends = fileName.split("(?i)(?<![a-z])to(?![a-z])|(?<=[a-z])2(?=[a-z])", 2);
    boolean backwards =
        ends.length == 2
            && Role.namedIn(ends[0]) == Role.GUIDE
            && Role.namedIn(ends[1]) == Role.DEPTH;
    if (backwards) {
      parts.remark("is taken to lead from the guide to the depth, as " + fileName + " is named");
    }
    parts.setPose(backwards ? pose.inverse() : pose);
  }
}
