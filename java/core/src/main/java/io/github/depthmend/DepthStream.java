package io.github.depthmend;

/**
 * Restores the frames of a video in their order, each at once and from past frames only. The last
 * result is carried along, so noise averages away and a hole takes what was just seen there.
 *
 * <p>Where the depth shows that nothing moves, ragged outlines are held still too. The motion comes
 * from the guides, or from {@link Capture#pose()} where this frame and the last have one. A cut or
 * a new size needs no action. A frame with no valid sample gives a result of holes. Otherwise each
 * call is as the same one of {@link DepthRestorer}.
 */
public final class DepthStream implements Restorer, AutoCloseable {
  private final DepthRestorer restorer;

  private DepthStream(DepthRestorer restorer) {
    this.restorer = restorer;
  }

  /**
   * {@return a stream with no history}
   *
   * @param options of {@link Preset#ACCURATE} or {@link Preset#FAST}
   * @throws IllegalArgumentException if the options contradict each other
   * @throws BackendUnavailableException if they name a back end or instruction set that cannot run
   */
  public static DepthStream create(Options options) {
    if (options.preset() == Preset.PAPER) {
      throw new IllegalArgumentException(
          "A stream needs an uncertainty, which the paper preset lacks: choose another.");
    }
    return new DepthStream(DepthRestorer.create(options, true));
  }

  /** {@return the options that it was created with} */
  @Override
  public Options options() {
    return restorer.options();
  }

  /**
   * {@return the next frame's result}
   *
   * @param depth the sensor's samples
   * @param guide its image
   */
  @Override
  public Restoration restore(DepthMap depth, Guide guide) {
    return restorer.restore(depth, guide);
  }

  /**
   * {@return the next frame's result} A call that is cancelled leaves the history as it was.
   *
   * @param depth the sensor's samples
   * @param guide its image
   * @param listener follows the work, and can cancel it
   */
  @Override
  public Restoration restore(DepthMap depth, Guide guide, ProgressListener listener) {
    return restorer.restore(depth, guide, listener);
  }

  /**
   * {@return the next frame's result, for a sensor without an image}
   *
   * @param depth the sensor's samples
   */
  @Override
  public Restoration restore(DepthMap depth) {
    return restorer.restore(depth);
  }

  /**
   * {@return the next frame's result, for a sensor without an image}
   *
   * @param depth the sensor's samples
   * @param listener follows the work, and can cancel it
   */
  @Override
  public Restoration restore(DepthMap depth, ProgressListener listener) {
    return restorer.restore(depth, listener);
  }

  /**
   * {@return the next frame's result}
   *
   * @param points the scan
   * @param guide its image
   */
  @Override
  public Restoration restore(Points points, Guide guide) {
    return restorer.restore(points, guide);
  }

  /**
   * {@return the next frame's result}
   *
   * @param points the scan
   * @param guide its image
   * @param listener follows the work, and can cancel it
   */
  @Override
  public Restoration restore(Points points, Guide guide, ProgressListener listener) {
    return restorer.restore(points, guide, listener);
  }

  /**
   * Restores the next frame into the caller's buffer.
   *
   * @param buffers with a place for the result
   * @return what ran
   */
  @Override
  public Summary restore(FrameBuffers buffers) {
    return restorer.restore(buffers);
  }

  /** Forgets the history, so that the next frame is restored alone. */
  public void reset() {
    restorer.reset();
  }

  /** Frees the history, the working memory and the threads. Closing twice is harmless. */
  @Override
  public void close() {
    restorer.close();
  }
}
