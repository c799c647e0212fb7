package io.github.depthmend;

import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.jni.NativeEngine;
import io.github.depthmend.internal.reference.ReferenceEngine;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Restores depth maps, and keeps its working memory between frames until it is closed. Calls on one
 * restorer take turns; separate restorers run side by side.
 */
public final class DepthRestorer implements AutoCloseable {
  private static final AtomicBoolean WARNED_OF_FALLBACK = new AtomicBoolean();

  private final Options options;
  private final Backend backend;
  private final Engine engine;
  private long heldOffHeap;
  private boolean restoring;
  private boolean closed;

  private DepthRestorer(Options options, Backend backend) {
    this.options = options;
    this.backend = backend;
    this.engine = backend == Backend.NATIVE ? NativeEngine.create() : new ReferenceEngine();
  }

  /**
   * {@return a restorer with these options}
   *
   * @param options its settings
   * @throws IllegalArgumentException if the options contradict each other
   * @throws BackendUnavailableException if they name a back end or instruction set that cannot run
   */
  public static DepthRestorer create(Options options) {
    options.requireConsistent();
    return new DepthRestorer(options, chooseBackend(options));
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
   * Restores one frame. Interrupting the thread cancels it.
   *
   * @param depth the sensor's samples
   * @param guide an image of the same view, from 1 to 32 times as wide
   * @return the depth at the guide's size
   * @throws IllegalArgumentException if the sizes do not match, or no sample is valid
   * @throws IllegalStateException if the restorer is closed
   * @throws InsufficientMemoryException if the frame cannot fit in memory
   * @throws CancellationException if it was cancelled; the restorer stays usable
   */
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
  public synchronized Restoration restore(DepthMap depth, Guide guide, ProgressListener listener) {
    long start = System.nanoTime();
    Objects.requireNonNull(listener, "listener");
    if (closed) {
      throw new IllegalStateException("This restorer is closed: create a new one.");
    }
    requireNotInListener();
    checkSizes(depth.width(), depth.height(), guide.width(), guide.height());
    MemoryNeed need = memoryNeed(depth.samples().length, guide.width() * guide.height());
    restoring = true;
    try {
      Restoration restoration = run(depth, guide, listener, start);
      heldOffHeap = Math.max(heldOffHeap, need.offHeap());
      return restoration;
    } catch (OutOfMemoryError e) {
      heldOffHeap = 0;
      InsufficientMemoryException shortage = need.shortage();
      shortage.initCause(e);
      throw shortage;
    } finally {
      restoring = false;
    }
  }

  private Restoration run(DepthMap depth, Guide guide, ProgressListener listener, long start) {
    float[] samples = depth.toFloatArray();
    float[] weights = depth.confidence().map(Confidence::weights).orElse(null);
    int missing = 0;
    MissingValues rule = options.missingValues();
    for (int i = 0; i < samples.length; i++) {
      if (rule.isMissing(samples[i]) || (weights != null && weights[i] == 0)) {
        samples[i] = Float.NaN;
        missing++;
      }
    }
    if (missing == samples.length) {
      throw new IllegalArgumentException(
          "The depth map has no valid sample: each is zero, negative, not finite, marked as missing"
              + " or without confidence.");
    }
    Optional<Marker> marker =
        rule.hasUpperEnd() ? Optional.empty() : Marker.takeFrom(samples, options.quantity());
    missing += marker.filter(m -> !m.isBackground()).map(m -> m.places().cardinality()).orElse(0);
    int width = guide.width();
    int height = guide.height();
    Problem problem =
        new Problem(
            optionsFor(depth),
            depth.width(),
            depth.height(),
            samples,
            weights,
            width,
            height,
            guide.channels(),
            guide.pixels());
    Solution solution = engine.restore(problem, fraction -> report(listener, fraction));
    Coverage coverage = new Coverage(depth.width(), depth.height(), samples, width, height);
    marker.ifPresent(found -> found.putBack(samples, coverage, solution.depth()));
    if (missing > 0) {
      options.maxFillDistance().ifPresent(limit -> coverage.clearBeyond(limit, solution.depth()));
    }
    options.maxUncertainty().ifPresent(limit -> clearUncertain(limit, solution));
    double seconds = (System.nanoTime() - start) / 1e9;
    Summary summary =
        new Summary(
            options.preset(),
            solution,
            (double) missing / samples.length,
            marker.map(Marker::value).orElse(Float.NaN),
            seconds);
    return new Restoration(width, height, solution, coverage, summary);
  }

  private static void clearUncertain(double limit, Solution solution) {
    float[] bounds =
        Objects.requireNonNull(solution.planes().get(ResultPlane.UNCERTAINTY)).values();
    for (int i = 0; i < bounds.length; i++) {
      if (bounds[i] > limit) {
        solution.depth()[i] = Float.NaN;
      }
    }
  }

  private Options optionsFor(DepthMap depth) {
    // OpenMP ignores a container's CPU quota, which the JVM honours.
    int processors = Math.min(1024, Runtime.getRuntime().availableProcessors());
    Options resolved = options.withThreads(options.threads().orElse(processors));
    PaperModel model = options.paperModel();
    return depth.sampleType() == SampleType.UNSIGNED_8 && model.depthRange().isEmpty()
        ? resolved.withPaperModel(model.withDepthRange(255))
        : resolved;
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

  /** Frees the working memory, after waiting for a call in progress. Closing twice is harmless. */
  @Override
  public synchronized void close() {
    requireNotInListener();
    if (!closed) {
      closed = true;
      engine.close();
    }
  }
}
