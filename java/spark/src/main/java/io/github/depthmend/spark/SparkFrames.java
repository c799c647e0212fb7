package io.github.depthmend.spark;

import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import picocli.CommandLine.ParameterException;

/** Restores frames that a Dataset holds as encoded files. */
public final class SparkFrames {
  private SparkFrames() {}

  /**
   * Restores each row. A bad frame fails its row and no other. The work has no side effect, so
   * tasks may be retried.
   *
   * @param frames the binary column {@code depth} and, optionally, {@code guide} and {@code
   *     confidence}, each a whole file; and the string {@code name}, whose extension picks the
   *     result's format
   * @param flags options of {@code depthmend restore}, as in {@code "--preset", "fast"}. Here
   *     {@code --uncertainty} takes no file, and adds a last column of that name
   * @return every column but those files, then {@code restored} (the result's file, or null),
   *     {@code status} ({@code restored} or {@code failed}), {@code message} (why it failed, or
   *     null) and {@code report} (JSON)
   * @throws IllegalArgumentException at once, if a column or a flag is wrong
   */
  public static Dataset<Row> restore(Dataset<Row> frames, String... flags) {
    try {
      RowRestorer restorer = new RowRestorer(frames.schema(), flags, filesOf(frames));
      return frames.mapPartitions(restorer, Encoders.row(restorer.resultSchema()));
    } catch (BadInputException | ParameterException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (DepthFileException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** They are touched only if a flag names one, since not every kind of session has them. */
  private static SideFiles.Source filesOf(Dataset<Row> frames) {
    Supplier<Storage> storage =
        () -> new HadoopStorage(frames.sparkSession().sparkContext().hadoopConfiguration());
    return new SideFiles.Source() {
      @Override
      public Optional<List<String>> list(String location) throws IOException {
        return storage.get().list(location);
      }

      @Override
      public byte[] read(String file, int limit) throws IOException {
        return storage.get().read(file, limit);
      }
    };
  }
}
