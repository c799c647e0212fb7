package io.github.depthmend.internal.jni;

import io.github.depthmend.Model;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_frame;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_motion;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_progress;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_restorer;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_rig;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_stream;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_summary;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.IntPointer;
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
  private final NativeBuffer weightsOut = new NativeBuffer();
  private final NativeBuffer geometryMemory = new NativeBuffer();
  private final NativeBuffer planeMemory = new NativeBuffer();
  // A stream that is never fed is a plain restorer.
  private final depthmend_stream stream = Depthmend.depthmend_stream_create();
  private final depthmend_restorer restorer = Depthmend.depthmend_stream_restorer(stream);
  private @Nullable Model model;

  NativeRestorer() {
    if (stream == null) {
      throw new OutOfMemoryError("Could not allocate a native restorer.");
    }
  }

  /** One of the two native calls that restore. */
  private interface Call {
    int run(
        depthmend_options options,
        depthmend_frame frame,
        FloatPointer result,
        depthmend_summary summary,
        depthmend_progress progress);
  }

  Solution restore(Problem problem, DoubleConsumer progress) {
    return solve(
        problem,
        progress,
        (options, frame, depth, summary, callback) ->
            Depthmend.depthmend_restore(restorer, options, frame, depth, summary, callback, null));
  }

  Solution restoreNext(Problem problem, @Nullable Motion motion, DoubleConsumer progress) {
    depthmend_motion moved =
        motion == null
            ? null
            : NativeGeometry.write(
                motion, new depthmend_motion(struct(geometryMemory, depthmend_motion.class)));
    return solve(
        problem,
        progress,
        (options, frame, depth, summary, callback) ->
            Depthmend.depthmend_stream_restore(
                stream, options, frame, moved, depth, summary, callback, null));
  }

  void reset() {
    Depthmend.depthmend_stream_reset(stream);
  }

  void register(Problem problem, Projection projection, float[] aligned, float[] weights) {
    depthmend_rig rig =
        NativeGeometry.write(
            projection, new depthmend_rig(struct(geometryMemory, depthmend_rig.class)));
    FloatPointer depth = result.floats(aligned.length);
    FloatPointer trust = weights.length == 0 ? null : weightsOut.floats(weights.length);
    check(
        Depthmend.depthmend_register(
            restorer, optionsOf(problem), rig, copySamples(problem), depth, trust));
    depth.get(aligned);
    if (trust != null) {
      trust.get(weights);
    }
  }

  private depthmend_options optionsOf(Problem problem) {
    return NativeOptions.write(
        problem.options(), new depthmend_options(struct(optionsMemory, depthmend_options.class)));
  }

  private Solution solve(Problem problem, DoubleConsumer progress, Call call) {
    use(problem.options().model().orElse(null));
    depthmend_options options = optionsOf(problem);
    depthmend_frame frame =
        copySamples(problem)
            .guide_width(problem.width())
            .guide_height(problem.height())
            .guide_channels(problem.channels())
            .guide(guide.copyOf(problem.guide()));
    depthmend_summary summary =
        new depthmend_summary(struct(summaryMemory, depthmend_summary.class));
    summary.size(summary.sizeof());
    int pixels = problem.width() * problem.height();
    FloatPointer depth = result.floats(pixels);
    check(
        ProgressRelay.during(
            progress, callback -> call.run(options, frame, depth, summary, callback)));
    return new Solution(
        view(depth, pixels),
        planes(),
        NativeOptions.instructionSet(summary.instruction_set()),
        summary.threads(),
        summary.iterations(),
        summary.solver_steps(),
        NativeOptions.stopReason(summary.stop_reason()),
        NativeOptions.noiseModel(summary.noise_model()),
        summary.noise(),
        summary.assembly_seconds(),
        summary.solver_seconds(),
        summary.guessed_share());
  }

  private void use(@Nullable Model wanted) {
    if (!Objects.equals(model, wanted)) {
      byte[] content = wanted == null ? null : wanted.toByteArray();
      check(
          Depthmend.depthmend_load_model(restorer, content, content == null ? 0 : content.length));
      model = wanted;
    }
  }

  /** The name and the size go through memory of ours, which the glue would allocate each time. */
  private Map<ResultPlane, Plane> planes() {
    Map<ResultPlane, Plane> planes = new EnumMap<>(ResultPlane.class);
    Pointer memory = planeMemory.reserve(64);
    IntPointer width = new IntPointer(memory);
    IntPointer height = new IntPointer(memory).position(1);
    BytePointer name = new BytePointer(memory).position(2 * Integer.BYTES);
    for (ResultPlane plane : ResultPlane.values()) {
      name.put((plane.name().toLowerCase(Locale.ROOT) + "\0").getBytes(StandardCharsets.US_ASCII));
      FloatPointer values = Depthmend.depthmend_plane(restorer, name, width, height);
      if (values != null) {
        planes.put(
            plane, new Plane(width.get(), height.get(), view(values, width.get() * height.get())));
      }
    }
    return planes;
  }

  private static Pointer struct(NativeBuffer memory, Class<? extends Pointer> type) {
    return memory.reserve(Loader.sizeof(type));
  }

  private depthmend_frame copySamples(Problem problem) {
    depthmend_frame frame = new depthmend_frame(struct(frameMemory, depthmend_frame.class));
    float[] weights = problem.confidence();
    return frame
        .size(frame.sizeof())
        .depth_width(problem.depthWidth())
        .depth_height(problem.depthHeight())
        .depth(samples.copyOf(problem.samples()))
        .confidence(weights == null ? null : confidence.copyOf(weights));
  }

  private static FloatBuffer view(FloatPointer values, int count) {
    return values.capacity(count).limit(count).asBuffer();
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
    Depthmend.depthmend_stream_destroy(stream);
    List.of(
            optionsMemory,
            frameMemory,
            summaryMemory,
            samples,
            confidence,
            guide,
            result,
            weightsOut,
            geometryMemory,
            planeMemory)
        .forEach(NativeBuffer::free);
  }
}
