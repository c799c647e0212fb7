package io.github.depthmend.internal.jni;

import org.bytedeco.javacpp.annotation.Platform;
import org.bytedeco.javacpp.annotation.Properties;
import org.bytedeco.javacpp.tools.Info;
import org.bytedeco.javacpp.tools.InfoMap;
import org.bytedeco.javacpp.tools.InfoMapper;

/**
 * Tells JavaCPP how to bind the native headers, on Linux, macOS and Windows alike. CMake compiles
 * what it generates. The "#" after the library's name stops JavaCPP from loading it, which is left
 * to {@link LibraryLoader}.
 */
@Properties(
    value =
        @Platform(
            include = {"depthmend/depthmend.h", "learned/stages.h", "paper/stages.h"},
            library = "jnidepthmend#"),
    target = "io.github.depthmend.internal.jni.generated.Depthmend")
public class DepthmendPreset implements InfoMapper {
  /**
   * It declines its deallocator, which JavaCPP would refuse to a process larger than four times its
   * heap, or hand to a caller's {@code PointerScope}. NoDeallocator has no effect on a callback.
   */
  private static final String CALLBACK =
      """
      public static class depthmend_progress extends FunctionPointer {
        protected depthmend_progress() { allocate(); }
        private native void allocate();
        @Override protected <P extends Pointer> P deallocator(Deallocator d) { return (P) this; }
        public native int call(double fraction, Pointer user_data);
      }
      """;

  @Override
  public void map(InfoMap infoMap) {
    infoMap
        .put(new Info("DEPTHMEND_API").cppTypes().annotations())
        .put(new Info("depthmend_progress").valueTypes("depthmend_progress").javaText(CALLBACK));
  }
}
