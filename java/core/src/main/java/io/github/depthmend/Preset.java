package io.github.depthmend;

/** The method that restores a frame. */
public enum Preset {
  /** Coarse-to-fine restoration with the lowest error. The default. */
  ACCURATE,
  /** The same engine on a short schedule, for video rates. */
  FAST,
  /** The method of Liu et al. with its printed parameters; see {@link PaperModel}. */
  PAPER
}
