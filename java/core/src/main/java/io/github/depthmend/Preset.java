package io.github.depthmend;

/** The method that restores a frame. */
public enum Preset {
  /** Weights that networks predict for each pixel, with the lowest error. The default. */
  ACCURATE,
  /** The same method with smaller networks, for video rates. */
  FAST,
  /** The method of Liu et al. with its printed parameters; see {@link PaperModel}. */
  PAPER
}
