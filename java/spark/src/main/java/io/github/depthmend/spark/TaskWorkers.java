package io.github.depthmend.spark;

import io.github.depthmend.batch.FrameWorker;
import io.github.depthmend.frame.FrameSteps;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** Ties a worker to the running task: its cores, its cancellation and its end. */
final class TaskWorkers {
  private TaskWorkers() {}

  @SuppressWarnings("deprecation") // The successor of cpus() is missing from earlier Spark 4.
  static FrameWorker open(FrameSteps steps) {
    TaskContext task = TaskContext.get();
    int threads = steps.options().threads().orElse(Math.max(1, task.cpus()));
    FrameWorker worker = new FrameWorker(steps, threads, task::isInterrupted);
    task.addTaskCompletionListener((TaskCompletionListener) ended -> worker.close());
    return worker;
  }
}
