import io.github.depthmend.Camera;
import java.util.Arrays;
import java.util.Scanner;

/**
 * For registration_tables.py: takes "fisheye" or another word, fx, fy, cx, cy and the distortion.
 * For each x, y and z that it reads, it prints the column and the row.
 */
final class Projections {
  private Projections() {}

  public static void main(String[] args) {
    double[] k = Arrays.stream(args).skip(1).mapToDouble(Double::parseDouble).toArray();
    Camera pinhole = Camera.pinhole(1, 1, k[0], k[1], k[2], k[3]);
    double[] distortion = Arrays.copyOfRange(k, 4, k.length);
    Camera camera =
        args[0].equals("fisheye")
            ? pinhole.withFisheye(distortion)
            : pinhole.withDistortion(distortion);
    double[] points =
        new Scanner(System.in, "UTF-8").tokens().mapToDouble(Double::parseDouble).toArray();
    for (int i = 0; i < points.length; i += 3) {
      double[] pixel = camera.project(points[i], points[i + 1], points[i + 2]);
      System.out.println(pixel[0] + " " + pixel[1]);
    }
  }
}
