/** Image-guided restoration of depth maps. */
@SuppressWarnings("module") // The modules that it names are built after this one.
module io.github.depthmend {
  requires static transitive org.jspecify;
  requires transitive java.desktop;
  requires org.bytedeco.javacpp;

  exports io.github.depthmend;
  exports io.github.depthmend.internal.geometry to
      io.github.depthmend.batch,
      io.github.depthmend.cli,
      io.github.depthmend.frame;
  exports io.github.depthmend.internal.jni to
      io.github.depthmend.exr,
      io.github.depthmend.linux.arm64,
      io.github.depthmend.linux.x86_64,
      io.github.depthmend.macosx.arm64,
      io.github.depthmend.macosx.x86_64,
      io.github.depthmend.windows.x86_64;

  uses io.github.depthmend.internal.jni.NativeBundle;
}
