package io.github.depthmend.cli;

import java.io.PrintWriter;
import java.util.Locale;

/** One line that redraws itself on a terminal, is wiped when closed, and is silent elsewhere. */
final class ProgressBar implements AutoCloseable {
  private static final int CELLS = 24;
  private static final long REDRAW_NANOS = 100_000_000;

  private final PrintWriter out;
  private final boolean visible;
  private final String label;
  private final long start = System.nanoTime();
  private long lastDrawn;
  private int drawnLength;

  ProgressBar(PrintWriter out, boolean visible, String label) {
    this.out = out;
    this.visible = visible;
    this.label = label;
  }

  /** Shows the share that is done, the time left, and a short note such as a rate. */
  synchronized void show(double fraction, String note) {
    long now = System.nanoTime();
    if (!visible || (drawnLength > 0 && now - lastDrawn < REDRAW_NANOS)) {
      return;
    }
    int full = (int) (fraction * CELLS);
    String line =
        String.format(
            Locale.ROOT,
            "%s [%s%s] %3d%% %s%s",
            label,
            "#".repeat(full),
            "-".repeat(CELLS - full),
            (int) (100 * fraction),
            timeLeft(fraction, (now - start) / 1e9),
            note);
    out.print("\r" + line + " ".repeat(Math.max(0, drawnLength - line.length())));
    out.flush();
    drawnLength = line.length();
    lastDrawn = now;
  }

  private static String timeLeft(double fraction, double elapsedSeconds) {
    if (fraction <= 0 || elapsedSeconds < 1) {
      return "";
    }
    long seconds = Math.round(elapsedSeconds * (1 - fraction) / fraction);
    return String.format(Locale.ROOT, "%d:%02d left ", seconds / 60, seconds % 60);
  }

  /** Makes room for a message; the next {@link #show} draws the bar again. */
  synchronized void wipe() {
    if (drawnLength > 0) {
      out.print("\r" + " ".repeat(drawnLength) + "\r");
      out.flush();
      drawnLength = 0;
    }
  }

  @Override
  public void close() {
    wipe();
  }
}
