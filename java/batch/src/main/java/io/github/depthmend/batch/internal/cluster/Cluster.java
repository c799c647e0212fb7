package io.github.depthmend.batch.internal.cluster;

import io.github.depthmend.batch.internal.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Machines that run tasks, each of which may be tried again. */
public interface Cluster {
  /** What a task has where it runs. */
  record Node(String name, Storage storage, int cores, BooleanSupplier cancelled) {}

  interface Task<R extends Serializable> extends Serializable {
    R run(Node node) throws IOException;
  }

  /** The driver's. */
  Storage storage();

  /** How many tasks can run at once. */
  int slots();

  /** Returns the results in the tasks' order. */
  <R extends Serializable> List<R> run(List<Task<R>> tasks) throws IOException;
}
