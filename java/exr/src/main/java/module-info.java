/** The libraries of the OpenEXR decoder, as resources. */
module io.github.depthmend.exr {
  requires io.github.depthmend;

  provides io.github.depthmend.internal.jni.NativeBundle with
      io.github.depthmend.exr.Bundle;
}
