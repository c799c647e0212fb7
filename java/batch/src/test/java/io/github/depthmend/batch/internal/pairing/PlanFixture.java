package io.github.depthmend.batch.internal.pairing;

import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.batch.internal.plan.Rejection;
import io.github.depthmend.batch.internal.run.FrameFolders;
import io.github.depthmend.batch.internal.storage.LocalStorage;
import io.github.depthmend.frame.internal.flags.SideFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Planning reads no image, so empty files will do. */
abstract class PlanFixture {
  @TempDir Path root;

  void touch(String... names) throws IOException {
    for (String name : names) {
      FrameFolders.put(root.resolve(name), new byte[0]);
    }
  }

  /** In the arguments, ~ stands for the test's folder. */
  Plan plan(String args) throws IOException {
    String[] words =
        Arrays.stream((args.contains("--output") ? args : args + " --output ~/out").split(" ", -1))
            .map(word -> word.replace("~", root.toString()))
            .toArray(String[]::new);
    return new BatchRequest(FrameFolders.flags(words), new SideFiles(), new LocalStorage())
        .planFiles(null);
  }

  /** Each as "depth + guide > output". */
  List<String> pairs(Plan plan) {
    return plan.frames().stream()
        .map(frame -> brief(String.join(" + ", frame.inputs()) + " > " + frame.name()))
        .toList();
  }

  List<String> complaints(Plan plan) {
    return plan.rejections().stream().map(Rejection::message).map(this::brief).toList();
  }

  private String brief(String text) {
    return text.replace('\\', '/').replace(root.toString().replace('\\', '/') + "/", "");
  }
}
