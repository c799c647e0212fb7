package io.github.depthmend.frame.internal.rig;

import io.github.depthmend.Capture;
import io.github.depthmend.io.Frame;
import java.util.List;

/** What the user asks to have done to each frame's rig, wherever that comes from. */
public record RigChanges(List<PoseFix> fixes, boolean undistort) {
  public boolean isEmpty() {
    return fixes.isEmpty() && !undistort;
  }

  public Frame applyTo(Frame frame) {
    Frame changed = frame;
    for (PoseFix fix : fixes) {
      Capture capture = changed.capture();
      changed =
          changed.withCapture(
              capture.rig().map(fix::applyTo).map(capture::withRig).orElse(capture));
    }
    return undistort ? Undistortion.applyTo(changed) : changed;
  }
}
