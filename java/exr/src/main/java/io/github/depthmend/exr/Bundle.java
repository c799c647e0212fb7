package io.github.depthmend.exr;

import io.github.depthmend.internal.jni.NativeBundle;

/** Marks this module as one that holds native libraries. */
public final class Bundle implements NativeBundle {
  /** For the module system. */
  public Bundle() {}
}
