package io.github.depthmend.internal.jni;

import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_progress;
import java.util.function.DoubleConsumer;
import java.util.function.ToIntFunction;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Carries progress from one native call to its listener, and the listener's exception back past the
 * native frames. JavaCPP has only ten slots for callbacks, so all calls share one, and are told
 * apart by their thread.
 */
final class ProgressRelay {
  private static final ThreadLocal<ProgressRelay> CURRENT = new ThreadLocal<>();

  private static final depthmend_progress CALLBACK =
      new depthmend_progress() {
        @Override
        public int call(double fraction, Pointer userData) {
          return CURRENT.get().report(fraction) ? 0 : 1;
        }
      };

  private final DoubleConsumer listener;
  private @Nullable Throwable thrown;

  private ProgressRelay(DoubleConsumer listener) {
    this.listener = listener;
  }

  /** Returns the status of {@code nativeCall}, or throws what the listener threw during it. */
  static int during(DoubleConsumer listener, ToIntFunction<depthmend_progress> nativeCall) {
    ProgressRelay relay = new ProgressRelay(listener);
    // A listener may itself use another restorer.
    ProgressRelay outer = CURRENT.get();
    CURRENT.set(relay);
    int status;
    try {
      status = nativeCall.applyAsInt(CALLBACK);
    } finally {
      CURRENT.set(outer);
    }
    if (relay.thrown != null) {
      ProgressRelay.<RuntimeException>rethrow(relay.thrown);
    }
    return status;
  }

  private boolean report(double fraction) {
    try {
      listener.accept(fraction);
      return true;
    } catch (Throwable e) {
      thrown = e;
      return false;
    }
  }

  /** Listeners written in other JVM languages can throw checked exceptions too. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
