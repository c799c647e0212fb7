package io.github.depthmend;

/**
 * What a {@link DepthRestorer} and a {@link DepthStream} have in common, for code that serves both.
 * The first takes each frame alone, and its methods list the exceptions. The second builds on the
 * frames before. Later versions may add methods, so it is sealed.
 */
public sealed interface Restorer extends AutoCloseable permits DepthRestorer, DepthStream {
  /** {@return the options that it was created with} */
  Options options();

  /**
   * {@return the depth at the guide's size}
   *
   * @param depth the sensor's samples
   * @param guide its image
   */
  Restoration restore(DepthMap depth, Guide guide);

  /**
   * {@return the depth at the guide's size}
   *
   * @param depth the sensor's samples
   * @param guide its image
   * @param listener follows the work, and can cancel it
   */
  Restoration restore(DepthMap depth, Guide guide, ProgressListener listener);

  /**
   * {@return the depth at its own size, and in its own view}
   *
   * @param depth the samples of a sensor without an image
   */
  Restoration restore(DepthMap depth);

  /**
   * {@return the depth at its own size, and in its own view}
   *
   * @param depth the samples of a sensor without an image
   * @param listener follows the work, and can cancel it
   */
  Restoration restore(DepthMap depth, ProgressListener listener);

  /**
   * {@return dense depth at the guide's size, in the scan's unit}
   *
   * @param points the scan
   * @param guide an image of its rig's camera
   */
  Restoration restore(Points points, Guide guide);

  /**
   * {@return dense depth at the guide's size, in the scan's unit}
   *
   * @param points the scan
   * @param guide an image of its rig's camera
   * @param listener follows the work, and can cancel it
   */
  Restoration restore(Points points, Guide guide, ProgressListener listener);

  /**
   * Restores the frame that the buffers hold now.
   *
   * @param buffers with a place for the result
   * @return what ran
   */
  Summary restore(FrameBuffers buffers);

  /** Frees the working memory and the threads. Closing twice is harmless. */
  @Override
  void close();
}
