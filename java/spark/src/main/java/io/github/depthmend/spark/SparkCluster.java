package io.github.depthmend.spark;

import io.github.depthmend.batch.internal.cluster.Cluster;
import io.github.depthmend.batch.internal.storage.Storage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** Runs tasks on Spark. They and their results travel as bytes, since Kryo cannot take records. */
final class SparkCluster implements Cluster {
  /** The executors count as complete when no more have come for so many looks. */
  private static final int QUIET_LOOKS = 30;

  private static final int MILLIS_A_LOOK = 100;

  private final JavaSparkContext spark;
  private final Storage storage;
  private final Broadcast<byte[]> configuration;

  SparkCluster(JavaSparkContext spark) throws IOException {
    this.spark = spark;
    this.storage = new HadoopStorage(spark.hadoopConfiguration());
    this.configuration =
        spark.broadcast(pack(new SerializableConfiguration(spark.hadoopConfiguration())));
  }

  @Override
  public Storage storage() {
    return storage;
  }

  /** Spark counts only the executors that have registered, which at first are none. */
  @Override
  public int slots() {
    int cores = configuredCores(spark.getConf());
    if (cores == 0 && !spark.isLocal()) {
      spark.parallelize(List.of(0), 1).count();
      for (int quiet = 0; quiet < QUIET_LOOKS; quiet++) {
        quiet = spark.defaultParallelism() == cores ? quiet : 0;
        cores = spark.defaultParallelism();
        LockSupport.parkNanos(MILLIS_A_LOOK * 1_000_000L);
      }
    }
    return Math.max(cores, spark.defaultParallelism());
  }

  /** What the settings ask for, or 0 if they leave it to the cluster. */
  static int configuredCores(SparkConf settings) {
    Matcher local =
        Pattern.compile("local-cluster\\[ *(\\d+) *, *(\\d+).*")
            .matcher(settings.get("spark.master", ""));
    int executors =
        Math.max(
            settings.getInt("spark.executor.instances", 0),
            settings.getInt("spark.dynamicAllocation.maxExecutors", 0));
    long asked =
        local.matches()
            ? Long.parseLong(local.group(1)) * Long.parseLong(local.group(2))
            : (long) executors * settings.getInt("spark.executor.cores", 1);
    return settings.getInt(
        "spark.default.parallelism",
        settings.getInt("spark.cores.max", (int) Math.min(asked, 1 << 16)));
  }

  @Override
  @SuppressWarnings("unchecked") // Each result is that of a task of this type.
  public <R extends Serializable> List<R> run(List<Task<R>> tasks) throws IOException {
    List<byte[]> parcels = new ArrayList<>();
    for (Task<R> task : tasks) {
      parcels.add(pack(task));
    }
    Broadcast<byte[]> shared = configuration;
    List<R> results = new ArrayList<>();
    for (byte[] result :
        spark
            .parallelize(parcels, Math.max(1, parcels.size()))
            .map(parcel -> perform(parcel, shared))
            .collect()) {
      results.add((R) unpack(result));
    }
    return results;
  }

  private static byte[] perform(byte[] task, Broadcast<byte[]> configuration) throws IOException {
    TaskContext context = TaskContext.get();
    Storage files =
        new HadoopStorage(((SerializableConfiguration) unpack(configuration.value())).value());
    return pack(
        ((Task<?>) unpack(task))
            .run(
                new Node(
                    SparkEnv.get().executorId(), files, coresOf(context), context::isInterrupted)));
  }

  @SuppressWarnings("deprecation") // The successor of cpus() is missing from earlier Spark 4.
  static int coresOf(TaskContext task) {
    return Math.max(1, task.cpus());
  }

  private static byte[] pack(Serializable value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream stream = new ObjectOutputStream(bytes)) {
      stream.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static Object unpack(byte[] bytes) throws IOException {
    try (ObjectInputStream stream = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return stream.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("The driver and the executors have different versions of the job.", e);
    }
  }
}
