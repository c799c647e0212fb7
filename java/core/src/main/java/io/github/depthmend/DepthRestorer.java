package io.github.depthmend;

import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Outcome;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.Targets;
import io.github.depthmend.internal.jni.NativeEngine;
import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.reference.ReferenceEngine;
import io.github.depthmend.internal.validation.FrameSizes;
import io.github.depthmend.internal.validation.MemoryNeed;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Restores depth maps, and keeps its working memory and its sleeping threads between frames until
 * it is closed. Calls on one restorer take turns; separate restorers run side by side.
 */
public final class DepthRestorer implements Restorer, AutoCloseable {
  private static final AtomicBoolean WARNED_OF_FALLBACK = new AtomicBoolean();

  private final Options options;
  private final Backend backend;
  private final MethodOptions method;
  private final StepOptions steps;
  private final Engine engine;

  /** Of a stream's last frame; null if this is no stream. */
  private @Nullable Capture previous;

  private long heldOffHeap;
  private boolean restoring;
  private boolean closed;

  private DepthRestorer(Options options, Backend backend, boolean streaming) {
    this.options = options;
    this.backend = backend;
    method = Translation.methodOptions(options);
    steps = Translation.stepOptions(options);
    engine =
        backend == Backend.NATIVE
            ? NativeEngine.create(method, steps, streaming)
            : new ReferenceEngine(method, steps, streaming);
    previous = streaming ? Capture.unknown() : null;
  }

  /**
   * {@return a restorer with these options}
   *
   * @param options its settings
   * @throws IllegalArgumentException if the options contradict each other
   * @throws BackendUnavailableException if they name a back end or instruction set that cannot run
   */
  public static DepthRestorer create(Options options) {
    return create(options, false);
  }

  static DepthRestorer create(Options options, boolean streaming) {
    options.requireConsistent();
    return new DepthRestorer(options, chooseBackend(options), streaming);
  }

  private static Backend chooseBackend(Options options) {
    if (options.backend() == Backend.JAVA) {
      return Backend.JAVA;
    }
    InstructionSet forced = options.instructionSet();
    Optional<String> failure = NativeSupport.loadFailure();
    if (failure.isEmpty()) {
      if (forced != InstructionSet.AUTO && !NativeSupport.instructionSets().contains(forced)) {
        throw new BackendUnavailableException(
            "This processor cannot run %s: choose one of %s."
                .formatted(forced, NativeSupport.instructionSets()));
      }
      return Backend.NATIVE;
    }
    if (options.backend() == Backend.NATIVE || forced != InstructionSet.AUTO) {
      throw new BackendUnavailableException("The native library did not load. " + failure.get());
    }
    if (!WARNED_OF_FALLBACK.getAndSet(true)) {
      System.getLogger(DepthRestorer.class.getPackageName())
          .log(
              System.Logger.Level.WARNING,
              "Using the much slower Java back end, because the native library did not load. "
                  + failure.get());
    }
    return Backend.JAVA;
  }

  /** {@return the options that it was created with} */
  @Override
  public Options options() {
    return options;
  }

  /** {@return the back end in use; never {@link Backend#AUTO}} */
  public Backend backend() {
    return backend;
  }

  /**
   * Makes the checks of {@link #restore} that need only sizes, so that a frame can be refused
   * before its files are decoded.
   *
   * @param depthWidth the depth map's width
   * @param depthHeight the depth map's height
   * @param guideWidth the guide's width
   * @param guideHeight the guide's height
   * @throws IllegalArgumentException if the sizes do not match or are past the {@link Limits}
   * @throws InsufficientMemoryException if the frame cannot fit in memory
   */
  public synchronized void checkSizes(
      int depthWidth, int depthHeight, int guideWidth, int guideHeight) {
    FrameSizes.requirePair(depthWidth, depthHeight, guideWidth, guideHeight);
    require(memoryNeed((long) depthWidth * depthHeight, (long) guideWidth * guideHeight));
  }

  /**
   * {@return how many frames of this size fit in memory side by side, each on a restorer like this}
   * It leaves half of the system's memory to others, and may be 0.
   *
   * @param guideWidth the guide's width
   * @param guideHeight the guide's height
   * @param otherBytes the heap that the caller needs for each pixel, as for decoding
   * @deprecated It serves depthmend's own batch command, whose needs it will follow. {@link
   *     #checkSizes} tells whether a frame fits.
   */
  @Deprecated
  public long framesThatFit(int guideWidth, int guideHeight, int otherBytes) {
    long pixels = (long) guideWidth * guideHeight;
    return memoryNeed(pixels, pixels).timesItFits(otherBytes * pixels);
  }

  /**
   * Restores one frame. Interrupting the thread cancels it.
   *
   * @param depth the sensor's samples
   * @param guide an image of the same view, from 1 to 32 times as wide; or any that the depth's
   *     {@link Rig} describes
   * @return the depth at the guide's size
   * @throws IllegalArgumentException if the sizes do not match, or no sample is valid
   * @throws IllegalStateException if the restorer is closed
   * @throws InsufficientMemoryException if the frame cannot fit in memory
   * @throws CancellationException if it was cancelled; the restorer stays usable
   */
  @Override
  public Restoration restore(DepthMap depth, Guide guide) {
    return restore(depth, guide, fraction -> {});
  }

  /**
   * Restores one frame as {@link #restore(DepthMap, Guide)} does, and reports its progress.
   *
   * @param depth the sensor's samples
   * @param guide an image of the same view, from 1 to 32 times as wide
   * @param listener follows the work, and can cancel it
   * @return the depth at the guide's size
   */
  @Override
  public Restoration restore(DepthMap depth, Guide guide, ProgressListener listener) {
    return restore(Input.of(depth, guide.pixels()), listener);
  }

  /**
   * Restores a frame that has no image, as {@link #restore(DepthMap, Guide)} does one that has.
   * Outlines then stay where the sensor has them.
   *
   * @param depth the sensor's samples; of a {@link Rig}, only their own camera is used
   * @return the depth at its own size, and in its own view
   */
  @Override
  public Restoration restore(DepthMap depth) {
    return restore(depth, fraction -> {});
  }

  /**
   * Does what {@link #restore(DepthMap)} does, and reports its progress.
   *
   * @param depth the sensor's samples
   * @param listener follows the work, and can cancel it
   * @return the depth at its own size, and in its own view
   */
  @Override
  public Restoration restore(DepthMap depth, ProgressListener listener) {
    return restore(Input.of(depth, null), listener);
  }

  /**
   * Turns a scan into dense depth in the guide's view.
   *
   * @param points the scan
   * @param guide an image of its rig's camera
   * @return the depth at the guide's size, in the scan's unit
   * @throws IllegalArgumentException if the size does not match, or no point is in view
   */
  @Override
  public Restoration restore(Points points, Guide guide) {
    return restore(points, guide, fraction -> {});
  }

  /**
   * Does what {@link #restore(Points, Guide)} does, and reports its progress.
   *
   * @param points the scan
   * @param guide an image of its rig's camera
   * @param listener follows the work, and can cancel it
   * @return the depth at the guide's size, in the scan's unit
   */
  @Override
  public Restoration restore(Points points, Guide guide, ProgressListener listener) {
    return restore(Input.of(points, guide), listener);
  }

  /**
   * Restores the frame that the buffers hold now, as {@link #restore(DepthMap, Guide)} would, or
   * without a guide {@link #restore(DepthMap)}. From the second frame of a size on, the learned
   * presets on the native back end allocate only a few kilobytes of heap for it.
   *
   * @param buffers with a place for the result
   * @return what ran
   */
  @Override
  public Summary restore(FrameBuffers buffers) {
    Input input = buffers.input();
    Targets targets = buffers.targets(input.width(), input.height());
    if (targets.uncertainty() != null) {
      options.requireUncertainty();
    }
    return run(input, () -> targets, fraction -> {}, (written, outcome, summary) -> summary.get());
  }

  private Restoration restore(Input input, ProgressListener listener) {
    int width = input.width();
    int height = input.height();
    return run(
        input,
        () -> new Targets(Image.ofFloats(width, height, new float[width * height]), null),
        listener,
        (written, outcome, summary) ->
            new Restoration(input, steps.holes(), written.depth(), outcome, summary));
  }

  /** It gets the summary last, so that its time is that of the whole call. */
  private interface Delivery<T> {
    T of(Targets written, Outcome outcome, Supplier<Summary> summary);
  }

  private synchronized <T> T run(
      Input input, Supplier<Targets> place, ProgressListener listener, Delivery<T> delivery) {
    long start = System.nanoTime();
    Objects.requireNonNull(listener, "listener");
    requireUsable();
    Frame frame = input.toFrame(options.quantity(), previous);
    MemoryNeed need = memoryNeed(frame, input.sampleCount());
    require(need);
    if (previous != null && !previous.unit().equals(input.capture().unit())) {
      reset();
    }
    restoring = true;
    try {
      Targets targets = place.get();
      Outcome outcome = engine.process(frame, targets, fraction -> report(listener, fraction));
      heldOffHeap = Math.max(heldOffHeap, need.offHeap());
      if (previous != null) {
        // The history passes over a frame without samples, and so must its pose.
        previous = outcome.findings().empty() ? input.capture().withoutPose() : input.capture();
      }
      return delivery.of(
          targets,
          outcome,
          () -> new Summary(options.preset(), outcome, (System.nanoTime() - start) / 1e9));
    } catch (OutOfMemoryError e) {
      heldOffHeap = 0;
      InsufficientMemoryException shortage = new InsufficientMemoryException(need.shortage());
      shortage.initCause(e);
      throw shortage;
    } finally {
      restoring = false;
    }
  }

  /** Of a stream. */
  synchronized void reset() {
    requireUsable();
    previous = Capture.unknown();
    engine.reset();
  }

  private void requireUsable() {
    if (closed) {
      throw new IllegalStateException("This restorer is closed: create a new one.");
    }
    requireNotInListener();
  }

  private static void report(ProgressListener listener, double fraction) {
    listener.onProgress(fraction);
    if (listener.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The restoration was cancelled.");
    }
  }

  private MemoryNeed memoryNeed(long samples, long pixels) {
    return MemoryNeed.of(method, steps, backend == Backend.NATIVE, samples, pixels);
  }

  private MemoryNeed memoryNeed(Frame frame, int samples) {
    MemoryNeed need = memoryNeed(samples, (long) frame.width() * frame.height());
    Projection projection = frame.projection();
    need = projection == null ? need : need.withRegistration(projection);
    return previous == null ? need : need.withHistory(frame);
  }

  private void require(MemoryNeed need) {
    if (!need.fits(heldOffHeap)) {
      throw new InsufficientMemoryException(need.shortage());
    }
  }

  /** The lock is re-entrant, so a listener could otherwise free memory that is in use. */
  private void requireNotInListener() {
    if (restoring) {
      throw new IllegalStateException(
          "A progress listener must not use or close the restorer that calls it.");
    }
  }

  /**
   * Frees the working memory and the threads, after waiting for a call in progress. Closing twice
   * is harmless.
   */
  @Override
  public synchronized void close() {
    requireNotInListener();
    if (!closed) {
      closed = true;
      engine.close();
    }
  }
}
