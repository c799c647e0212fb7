package io.github.depthmend.recordings.internal.contents;

/** A shot with its track. */
public record View(Footage track, Shot shot) {
  public int width() {
    return shot.form().width() > 0 ? shot.form().width() : track.width;
  }

  public int height() {
    return shot.form().width() > 0 ? shot.form().height() : track.height;
  }

  public boolean isScan() {
    return track.kind == Kind.POINTS;
  }
}
