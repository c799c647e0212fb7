package io.github.depthmend.internal.jni;

import io.github.depthmend.internal.Effort;
import io.github.depthmend.internal.Findings;
import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Outcome;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.PlaneName;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Shift;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.Targets;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_input;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_motion;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_output;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_progress;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_restorer;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_rig;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_shift;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_stream;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_summary;
import io.github.depthmend.internal.pixels.Image;
import java.lang.ref.Reference;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** A native restorer with the off-heap memory of its calls, which it reuses. */
final class NativeRestorer {
  private final List<NativeBuffer> owned = new ArrayList<>();
  // The samples are read before the result is written, so their copies share one place.
  private final NativeBuffer depthAndResult = own();
  private final NativeBuffer points = own();
  private final NativeBuffer confidence = own();
  private final NativeBuffer guide = own();
  private final NativeBuffer uncertainty = own();
  private final NativeBuffer planeMemory = own();
  private final depthmend_options options =
      new depthmend_options(own().struct(depthmend_options.class));
  private final depthmend_input input = new depthmend_input(own().struct(depthmend_input.class));
  private final depthmend_output output =
      new depthmend_output(own().struct(depthmend_output.class));
  private final depthmend_rig rig = new depthmend_rig(own().struct(depthmend_rig.class));
  private final depthmend_motion motion =
      new depthmend_motion(own().struct(depthmend_motion.class));
  private final depthmend_summary summary =
      new depthmend_summary(own().struct(depthmend_summary.class));
  // A stream that is never fed is a plain restorer.
  private final depthmend_stream stream = Depthmend.depthmend_stream_create();
  private final depthmend_restorer restorer = Depthmend.depthmend_stream_restorer(stream);
  private final boolean streaming;
  private byte @Nullable [] modelToLoad;

  NativeRestorer(MethodOptions method, StepOptions steps, boolean streaming) {
    if (stream == null) {
      throw new OutOfMemoryError("Could not allocate a native restorer.");
    }
    this.streaming = streaming;
    modelToLoad = method.model();
    NativeOptions.write(steps, own(), NativeOptions.write(method, options));
    input.size(input.sizeof());
    output.size(output.sizeof());
    summary.size(summary.sizeof());
  }

  private NativeBuffer own() {
    NativeBuffer memory = new NativeBuffer();
    owned.add(memory);
    return memory;
  }

  Outcome process(Frame frame, Targets targets, DoubleConsumer progress) {
    if (modelToLoad != null) {
      check(Depthmend.depthmend_load_model(restorer, modelToLoad, modelToLoad.length));
      modelToLoad = null;
    }
    if (!frame.isScan()) {
      depthAndResult.reserve(NativeImages.bytesFor(frame.depth()));
    }
    Image result = NativeImages.standIn(targets.depth(), depthAndResult);
    Image bounds = targets.uncertainty();
    Image nearBounds = bounds == null ? null : NativeImages.standIn(bounds, uncertainty);
    NativeImages.writeOutput(result, output.depth());
    NativeImages.writeOutput(nearBounds, output.uncertainty());
    writeInput(frame);
    try {
      check(ProgressRelay.during(progress, this::call));
    } finally {
      // Otherwise the caller's direct buffers could be freed during the call.
      Reference.reachabilityFence(frame);
      Reference.reachabilityFence(targets);
    }
    NativeImages.copy(result, targets.depth());
    if (bounds != null && nearBounds != null) {
      NativeImages.copy(nearBounds, bounds);
    }
    return new Outcome(
        planes(),
        NativeOptions.instructionSet(summary.instruction_set()),
        summary.threads(),
        effort(),
        findings());
  }

  private void writeInput(Frame frame) {
    NativeImages.writeInput(frame.depth(), frame.isScan() ? points : depthAndResult, input.depth());
    NativeImages.writeInput(frame.confidence(), confidence, input.confidence());
    NativeImages.writeInput(
        frame.guide(), guide, input.guide().width(frame.width()).height(frame.height()));
    Projection projection = frame.projection();
    Motion moved = frame.motion();
    input
        .rig(projection == null ? null : NativeGeometry.write(projection, rig))
        .motion(moved == null ? null : NativeGeometry.write(moved, motion))
        .partial_view(frame.partialView() ? 1 : 0);
  }

  private int call(depthmend_progress progress) {
    return streaming
        ? Depthmend.depthmend_stream_process(
            stream, options, input, output, summary, progress, null)
        : Depthmend.depthmend_process(restorer, options, input, output, summary, progress, null);
  }

  void reset() {
    Depthmend.depthmend_stream_reset(stream);
  }

  private Effort effort() {
    return new Effort(
        summary.iterations(),
        summary.solver_steps(),
        NativeOptions.stopReason(summary.stop_reason()),
        NativeOptions.noiseModel(summary.noise_model()),
        summary.noise(),
        summary.assembly_seconds(),
        summary.solver_seconds());
  }

  private Findings findings() {
    return new Findings(
        summary.missing_share(),
        summary.guessed_share(),
        summary.assumed_marker(),
        summary.far_plane() != 0,
        summary.empty() != 0,
        shiftOf(summary.shift()),
        shiftOf(summary.correction()),
        summary.registration_seconds());
  }

  private static Optional<Shift> shiftOf(depthmend_shift shift) {
    return shift.found() == 0
        ? Optional.empty()
        : Optional.of(new Shift(shift.x(), shift.y(), shift.clear() != 0));
  }

  /** The name and the size go through memory of ours, which the glue would allocate each time. */
  private Map<PlaneName, Plane> planes() {
    Map<PlaneName, Plane> planes = new EnumMap<>(PlaneName.class);
    Pointer memory = planeMemory.reserve(64);
    IntPointer width = new IntPointer(memory);
    IntPointer height = new IntPointer(memory).position(1);
    BytePointer name = new BytePointer(memory).position(2 * Integer.BYTES);
    for (PlaneName plane : PlaneName.values()) {
      name.put((plane.name().toLowerCase(Locale.ROOT) + "\0").getBytes(StandardCharsets.US_ASCII));
      FloatPointer values = Depthmend.depthmend_plane(restorer, name, width, height);
      if (values != null) {
        planes.put(
            plane, new Plane(width.get(), height.get(), view(values, width.get() * height.get())));
      }
    }
    return planes;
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
    owned.forEach(NativeBuffer::free);
  }
}
