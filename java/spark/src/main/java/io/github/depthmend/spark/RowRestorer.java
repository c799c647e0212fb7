package io.github.depthmend.spark;

import io.github.depthmend.ResultPlane;
import io.github.depthmend.batch.FrameWorker;
import io.github.depthmend.batch.Outcome;
import io.github.depthmend.batch.plan.FramePaths;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.frame.FileFlags;
import io.github.depthmend.frame.FrameSteps;
import io.github.depthmend.frame.Json;
import io.github.depthmend.frame.ModelFile;
import io.github.depthmend.frame.Parsers;
import io.github.depthmend.frame.RestorationFlags;
import io.github.depthmend.frame.Text;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Restores a partition's rows one at a time, as they are asked for, on one restorer. */
final class RowRestorer implements MapPartitionsFunction<Row, Row> {
  private static final long serialVersionUID = 1;
  private static final int ABSENT = -1;

  private static final class Flags {
    @Option(names = "--uncertainty")
    private boolean uncertainty;

    @Mixin private final FileFlags files = new FileFlags();
    @Mixin private final RestorationFlags restoration = new RestorationFlags();
  }

  private final StructType schema;
  private final String[] flags;
  private final @Nullable ModelFile model;
  private final List<ResultPlane> planes;
  private final int name;
  private final int depth;
  private final int guide;
  private final int confidence;
  private final int[] kept;

  RowRestorer(StructType schema, String[] flags, ModelFile.Source files) throws IOException {
    this.schema = schema;
    this.flags = flags.clone();
    name = require(schema, "name", DataTypes.StringType);
    depth = require(schema, "depth", DataTypes.BinaryType);
    guide = require(schema, "guide", DataTypes.BinaryType);
    confidence =
        indexOf(schema, "confidence") == ABSENT
            ? ABSENT
            : require(schema, "confidence", DataTypes.BinaryType);
    kept =
        IntStream.range(0, schema.size())
            .filter(index -> index != depth && index != guide && index != confidence)
            .toArray();
    // Parsed here too, so that a wrong flag fails on the driver and not in every task.
    Flags parsed = parse(flags);
    if (parsed.uncertainty) {
      parsed.restoration.requireUncertainty("--uncertainty");
    }
    planes = parsed.uncertainty ? List.of(ResultPlane.UNCERTAINTY) : List.of();
    model = parsed.restoration.readModel(files);
    steps();
  }

  private static int indexOf(StructType schema, String column) {
    return IntStream.range(0, schema.size())
        .filter(index -> schema.apply(index).name().equalsIgnoreCase(column))
        .findFirst()
        .orElse(ABSENT);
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
    for (ResultPlane plane : planes) {
      added = added.add(Text.of(plane), DataTypes.BinaryType);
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

  private static Flags parse(String[] flags) {
    Flags parsed = new Flags();
    Parsers.of(parsed).parseArgs(flags);
    return parsed;
  }

  private FrameSteps steps() {
    Flags parsed = parse(flags);
    return FrameSteps.of(parsed.restoration, parsed.files, model);
  }

  @Override
  public Iterator<Row> call(Iterator<Row> rows) {
    FrameSteps steps = steps();
    FrameWorker worker = TaskWorkers.open(steps);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public Row next() {
        try {
          return restore(rows.next(), worker, steps);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  private Row restore(Row row, FrameWorker worker, FrameSteps steps) throws IOException {
    String frame = Objects.requireNonNullElse(row.getString(name), "(no name)");
    boolean weighted = confidence != ABSENT && !row.isNullAt(confidence);
    SortedMap<ResultPlane, String> names = new TreeMap<>();
    planes.forEach(plane -> names.put(plane, frame));
    FramePaths paths =
        new FramePaths(
            frame,
            frame + " (depth)",
            frame + " (guide)",
            weighted ? frame + " (confidence)" : null,
            frame,
            names);
    int[] columns = {depth, guide, confidence};
    FrameWorker.Result result =
        worker.restore(
            paths,
            input -> open(input, row.getAs(columns[paths.inputs().indexOf(input)])),
            steps.options());
    Outcome outcome = result.outcome();
    List<@Nullable Object> values = new ArrayList<>();
    Arrays.stream(kept).mapToObj(row::get).forEach(values::add);
    Iterator<byte[]> contents = result.contents().iterator();
    values.add(contents.hasNext() ? contents.next() : null);
    values.add(Text.of(outcome.status()));
    values.add(outcome.message());
    values.add(Json.line(outcome.toJson()).strip());
    planes.forEach(plane -> values.add(contents.hasNext() ? contents.next() : null));
    return RowFactory.create(values.toArray());
  }

  private static ImageFile open(String input, byte @Nullable [] content) throws IOException {
    if (content == null) {
      throw new BadInputException(input + " is null: give the file's content.");
    }
    return ImageFile.of(input, content);
  }
}
