package io.github.depthmend.spark;

import io.github.depthmend.batch.internal.cluster.MemoryRun;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Restores a partition's rows one at a time, as they are asked for, on one restorer. */
final class RowRestorer implements MapPartitionsFunction<Row, Row> {
  private static final long serialVersionUID = 1;
  private static final int ABSENT = -1;

  private final StructType schema;
  private final MemoryRun run;
  private final int name;
  private final int depth;
  private final int guide;
  private final int confidence;
  private final int[] kept;

  RowRestorer(StructType schema, String[] flags, SideFiles.Source files) throws IOException {
    this.schema = schema;

    name = require(schema, "name", DataTypes.StringType);
    depth = require(schema, "depth", DataTypes.BinaryType);
    // A picture under another name was meant as the guide, and must not be passed over.
    guide =
        Stream.of("color", "colour", "rgb", "image")
                .anyMatch(other -> indexOf(schema, other) != ABSENT)
            ? require(schema, "guide", DataTypes.BinaryType)
            : optional(schema, "guide");
    confidence = optional(schema, "confidence");
    kept =
        IntStream.range(0, schema.size())
            .filter(index -> index != depth && index != guide && index != confidence)
            .toArray();
    // Parsed here too, so that a wrong flag fails on the driver and not in every task.
    run = new MemoryRun(flags, files);
  }

  private static int indexOf(StructType schema, String column) {
    return IntStream.range(0, schema.size())
        .filter(index -> schema.apply(index).name().equalsIgnoreCase(column))
        .findFirst()
        .orElse(ABSENT);
  }

  private static int optional(StructType schema, String column) {
    return indexOf(schema, column) == ABSENT
        ? ABSENT
        : require(schema, column, DataTypes.BinaryType);
  }

  private static int require(StructType schema, String column, DataType type) {
    int index = indexOf(schema, column);
    if (index == ABSENT || !type.getClass().isInstance(schema.apply(index).dataType())) {
      throw new BadInputException(
          "The frames need a %s column named %s, but are %s."
              .formatted(type.simpleString(), column, schema.simpleString()));
    }
    return index;
  }

  StructType resultSchema() {
    StructType added =
        new StructType()
            .add("restored", DataTypes.BinaryType)
            .add("status", DataTypes.StringType, false)
            .add("message", DataTypes.StringType)
            .add("report", DataTypes.StringType, false);
    for (String plane : run.planeNames()) {
      added = added.add(plane, DataTypes.BinaryType);
    }
    List<StructField> fields = new ArrayList<>();
    Arrays.stream(kept).mapToObj(schema::apply).forEach(fields::add);
    for (StructField field : added.fields()) {
      if (indexOf(schema, field.name()) != ABSENT) {
        throw new BadInputException(
            "The frames already have a column named " + field.name() + ": rename or drop it.");
      }
      fields.add(field);
    }
    return DataTypes.createStructType(fields);
  }

  @Override
  public Iterator<Row> call(Iterator<Row> rows) throws IOException {
    TaskContext task = TaskContext.get();
    MemoryRun.Worker worker = run.open(SparkCluster.coresOf(task), task::isInterrupted);
    task.addTaskCompletionListener((TaskCompletionListener) ended -> worker.close());
    int planes = run.planeNames().size();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public Row next() {
        try {
          return restore(rows.next(), worker, planes);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  private Row restore(Row row, MemoryRun.Worker worker, int planes) throws IOException {
    MemoryRun.Restored result =
        worker.restore(
            Objects.requireNonNullElse(row.getString(name), "(no name)"),
            guide != ABSENT,
            row.getAs(depth),
            guide == ABSENT ? null : row.getAs(guide),
            confidence == ABSENT ? null : row.getAs(confidence));
    List<@Nullable Object> values = new ArrayList<>();
    Arrays.stream(kept).mapToObj(row::get).forEach(values::add);
    Iterator<byte[]> files = result.files().iterator();
    values.add(files.hasNext() ? files.next() : null);
    values.add(result.status());
    values.add(result.message());
    values.add(result.report());
    for (int plane = 0; plane < planes; plane++) {
      values.add(files.hasNext() ? files.next() : null);
    }
    return RowFactory.create(values.toArray());
  }
}
