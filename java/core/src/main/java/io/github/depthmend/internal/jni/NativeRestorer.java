package io.github.depthmend.internal.jni;

import io.github.depthmend.Model;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_frame;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_restorer;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_summary;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** A native restorer with the off-heap copies of its frame, which it reuses from call to call. */
final class NativeRestorer {
  private final NativeBuffer optionsMemory = new NativeBuffer();
  private final NativeBuffer frameMemory = new NativeBuffer();
  private final NativeBuffer summaryMemory = new NativeBuffer();
  private final NativeBuffer samples = new NativeBuffer();
  private final NativeBuffer confidence = new NativeBuffer();
  private final NativeBuffer guide = new NativeBuffer();
  private final NativeBuffer result = new NativeBuffer();
  private final depthmend_restorer restorer = Depthmend.depthmend_create();
  private @Nullable Model model;

  NativeRestorer() {
    if (restorer == null) {
      throw new OutOfMemoryError("Could not allocate a native restorer.");
    }
  }

  Solution restore(Problem problem, DoubleConsumer progress) {
    use(problem.options().model().orElse(null));
    depthmend_options options =
        NativeOptions.write(
            problem.options(),
            new depthmend_options(struct(optionsMemory, depthmend_options.class)));
    depthmend_frame frame = copyIn(problem);
    depthmend_summary summary =
        new depthmend_summary(struct(summaryMemory, depthmend_summary.class));
    summary.size(summary.sizeof());
    int pixels = problem.width() * problem.height();
    FloatPointer depth = result.floats(pixels);
    check(
        ProgressRelay.during(
            progress,
            callback ->
                Depthmend.depthmend_restore(
                    restorer, options, frame, depth, summary, callback, null)));
    return new Solution(
        copyOut(depth, pixels),
        copyPlanes(),
        NativeOptions.instructionSet(summary.instruction_set()),
        summary.threads(),
        summary.iterations(),
        summary.solver_steps(),
        NativeOptions.stopReason(summary.stop_reason()),
        NativeOptions.noiseModel(summary.noise_model()),
        summary.noise(),
        summary.assembly_seconds(),
        summary.solver_seconds());
  }

  private void use(@Nullable Model wanted) {
    if (!Objects.equals(model, wanted)) {
      byte[] content = wanted == null ? null : wanted.toByteArray();
      check(
          Depthmend.depthmend_load_model(restorer, content, content == null ? 0 : content.length));
      model = wanted;
    }
  }

  private Map<ResultPlane, Plane> copyPlanes() {
    Map<ResultPlane, Plane> planes = new EnumMap<>(ResultPlane.class);
    int[] width = new int[1];
    int[] height = new int[1];
    for (ResultPlane plane : ResultPlane.values()) {
      String name = plane.name().toLowerCase(Locale.ROOT);
      FloatPointer values = Depthmend.depthmend_plane(restorer, name, width, height);
      if (values != null) {
        planes.put(plane, new Plane(width[0], height[0], copyOut(values, width[0] * height[0])));
      }
    }
    return planes;
  }

  private static Pointer struct(NativeBuffer memory, Class<? extends Pointer> type) {
    return memory.reserve(Loader.sizeof(type));
  }

  private depthmend_frame copyIn(Problem problem) {
    depthmend_frame frame = new depthmend_frame(struct(frameMemory, depthmend_frame.class));
    float[] weights = problem.confidence();
    return frame
        .size(frame.sizeof())
        .depth_width(problem.depthWidth())
        .depth_height(problem.depthHeight())
        .depth(samples.copyOf(problem.samples()))
        .confidence(weights == null ? null : confidence.copyOf(weights))
        .guide_width(problem.width())
        .guide_height(problem.height())
        .guide_channels(problem.channels())
        .guide(guide.copyOf(problem.guide()));
  }

  private static float[] copyOut(FloatPointer source, int count) {
    float[] values = new float[count];
    source.get(values);
    return values;
  }

  private void check(int status) {
    if (status == Depthmend.DEPTHMEND_OK) {
      return;
    }
    String message = Depthmend.depthmend_last_error(restorer).getString();
    switch (status) {
      case Depthmend.DEPTHMEND_INVALID_ARGUMENT -> throw new IllegalArgumentException(message);
      case Depthmend.DEPTHMEND_OUT_OF_MEMORY -> throw new OutOfMemoryError(message);
      default -> throw new IllegalStateException("The native back end failed: " + message);
    }
  }

  /** Call it once. */
  void free() {
    Depthmend.depthmend_destroy(restorer);
    List.of(optionsMemory, frameMemory, summaryMemory, samples, confidence, guide, result)
        .forEach(NativeBuffer::free);
  }
}
