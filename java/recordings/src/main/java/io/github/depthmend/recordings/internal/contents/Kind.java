package io.github.depthmend.recordings.internal.contents;

/** What a track shows. The API has the same names. */
public enum Kind {
  DEPTH,
  COLOR,
  GREY,
  CONFIDENCE,
  OTHER,
  POINTS
}
