package io.github.depthmend;

import io.github.depthmend.FramePipeline.Outcome;
import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.jni.NativeEngine;
import io.github.depthmend.internal.reference.ReferenceEngine;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Restores depth maps, and keeps its working memory and its sleeping threads between frames until
 * it is closed. Calls on one restorer take turns; separate restorers run side by side.
 */
public final class DepthRestorer implements Restorer {
  private static final AtomicBoolean WARNED_OF_FALLBACK = new AtomicBoolean();

  private final Options options;
  private final Backend backend;
  private final FramePipeline pipeline;
  private final BufferReader reader = new BufferReader();
  private long heldOffHeap;
  private boolean restoring;
  private boolean closed;

  private DepthRestorer(Options options, Backend backend, boolean streaming) {
    this.options = options;
    this.backend = backend;
    Engine engine = backend == Backend.NATIVE ? NativeEngine.create() : new ReferenceEngine();
    this.pipeline = new FramePipeline(options, engine, streaming);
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
    memoryNeed(depthWidth * depthHeight, guideWidth * guideHeight).require(heldOffHeap);
  }

  /**
   * {@return how many frames of this size fit in memory side by side, each on a restorer like this}
   * It leaves half of the system's memory to others, and may be 0.
   *
   * @param guideWidth the guide's width
   * @param guideHeight the guide's height
   * @param otherBytes the heap that the caller needs for each pixel, as for decoding
   */
  public long framesThatFit(int guideWidth, int guideHeight, int otherBytes) {
    long pixels = (long) guideWidth * guideHeight;
    return MemoryNeed.of(options, backend, pixels, pixels).timesItFits(otherBytes * pixels);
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
    return run(
        () -> Input.of(depth, guide),
        depth.samples().length,
        guide.width(),
        guide.height(),
        listener,
        Restoration::new);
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
    return run(
        () -> Input.of(depth, Guide.blank(depth.width(), depth.height())).unguided(),
        depth.samples().length,
        depth.width(),
        depth.height(),
        listener,
        Restoration::new);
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
    return run(
        () -> Input.of(points, guide),
        points.size(),
        guide.width(),
        guide.height(),
        listener,
        Restoration::new);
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
    FrameBuffers.Colours guide = buffers.guide;
    OutputBuffer result = buffers.result;
    OutputBuffer bounds = buffers.uncertainty;
    if (result == null) {
      throw new IllegalArgumentException("The buffers need a place for the result.");
    }
    FrameBuffers.Rows<?> grid = guide == null ? buffers.depth : guide.rows();
    int width = grid.width();
    int height = grid.height();
    result.requireRoom("result", width, height);
    if (bounds != null) {
      options.requireUncertainty();
      bounds.requireRoom("map of uncertainty", width, height);
    }
    int samples = buffers.depth.width() * buffers.depth.height();
    return run(
        () -> reader.read(buffers),
        samples,
        width,
        height,
        fraction -> {},
        (outcome, summary) -> {
          Solution solution = outcome.solution();
          result.write(new Plane(width, height, solution.depth()), width, height);
          if (bounds != null) {
            Plane uncertainty = solution.planes().get(ResultPlane.UNCERTAINTY);
            bounds.write(Objects.requireNonNull(uncertainty), width, height);
          }
          return summary.get();
        });
  }

  /** {@code deliver} gets the summary last, so that its time is that of the whole call. */
  private synchronized <T> T run(
      Supplier<Input> source,
      int samples,
      int width,
      int height,
      ProgressListener listener,
      BiFunction<Outcome, Supplier<Summary>, T> deliver) {
    long start = System.nanoTime();
    Objects.requireNonNull(listener, "listener");
    requireUsable();
    MemoryNeed need = memoryNeed(samples, width * height);
    need.require(heldOffHeap);
    restoring = true;
    try {
      Input input = source.get();
      Projection projection = pipeline.plan(input);
      if (projection != null) {
        need = need.withRegistration(projection);
        need.require(heldOffHeap);
      }
      Outcome outcome = pipeline.run(input, projection, fraction -> report(listener, fraction));
      heldOffHeap = Math.max(heldOffHeap, need.offHeap());
      return deliver.apply(
          outcome,
          () ->
              new Summary(
                  options.preset(),
                  outcome.solution(),
                  outcome.findings(),
                  (System.nanoTime() - start) / 1e9));
    } catch (OutOfMemoryError e) {
      heldOffHeap = 0;
      InsufficientMemoryException shortage = need.shortage();
      shortage.initCause(e);
      throw shortage;
    } finally {
      restoring = false;
    }
  }

  synchronized void reset() {
    requireUsable();
    pipeline.reset();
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

  private MemoryNeed memoryNeed(int samples, int pixels) {
    return MemoryNeed.of(options, backend, samples, pixels);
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
      pipeline.close();
    }
  }
}
