package io.github.depthmend;

/** A map that a {@link Restoration} can have beside its depth. All are in the input's units. */
public enum ResultPlane {
  /** As {@link Restoration#bandwidth()} describes it. */
  BANDWIDTH,
  /** As {@link Restoration#uncertainty()} describes it. */
  UNCERTAINTY
}
