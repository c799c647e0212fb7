package io.github.depthmend.internal.validation;

import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.geometry.Intrinsics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/**
 * An estimate of what one restoration allocates, in bytes. The system would kill a process that
 * overcommits, so a frame that cannot fit is refused first.
 */
public record MemoryNeed(long heap, long offHeap) {
  private static final long MIB = 1 << 20;

  /** Below this, reading the system's figures would be a noticeable part of the call. */
  private static final long WORTH_CHECKING = 512 * MIB;

  public static MemoryNeed of(
      MethodOptions options, StepOptions steps, boolean isNative, long samples, long pixels) {
    boolean paper = options.method() == Method.PAPER;
    long side = paper ? 2L * options.paperModel().radius() + 1 : 0;
    long inputsAndResult = 4 * samples + 12 * pixels;
    if (!isNative) {
      return new MemoryNeed(
          inputsAndResult + 8 * samples + Math.max(4 * side * side + 130, 480) * pixels, 0);
    }
    // The paper preset fills its holes with the accurate one first.
    long learned = 81 * pixels + 24 * samples;
    long method = paper ? Math.max((side * side + 96) * pixels, learned + 32 * pixels) : learned;
    // Copies of the heap's arrays, the samples and weights as floats, and a guide in RGB.
    long intake = 12 * samples + 11 * pixels;
    long limits =
        samples
            + (steps.keepsTrusted() ? 4 * pixels : 0)
            + (steps.maxFillDistance().isPresent() ? 2 * pixels : 0);
    return new MemoryNeed(inputsAndResult, intake + method + limits);
  }

  /** The registered samples may be more than the sensor's, and the rays are kept. */
  public MemoryNeed withRegistration(Projection projection) {
    long cells = cellsOf(projection.grid());
    long sources = cellsOf(projection.source());
    long planes = offHeap == 0 ? 0 : 42 * cells + 8 * sources;
    return new MemoryNeed(heap + (offHeap == 0 ? 36 : 4) * cells, offHeap + planes);
  }

  /** A stream's history lies on the grid of the frame's samples, once they are registered. */
  public MemoryNeed withHistory(Frame frame) {
    Projection projection = frame.projection();
    long cells =
        projection == null
            ? (long) frame.depth().width() * frame.depth().height()
            : cellsOf(projection.grid());
    return offHeap == 0
        ? new MemoryNeed(heap + 400 * cells, 0)
        : new MemoryNeed(heap, offHeap + 104 * cells);
  }

  private static long cellsOf(Intrinsics camera) {
    return (long) camera.width() * camera.height();
  }

  public long timesItFits(long otherHeap) {
    return Math.min(
        Runtime.getRuntime().maxMemory() / (heap + otherHeap),
        available() / 2 / (heap + otherHeap + offHeap));
  }

  /** {@code held} is what the restorer already has off the heap. */
  public boolean fits(long held) {
    long more = heap + offHeap - held;
    return heap <= Runtime.getRuntime().maxMemory()
        && (more <= WORTH_CHECKING || more <= available());
  }

  /** For the user, if it does not fit. */
  public String shortage() {
    long maxHeap = Runtime.getRuntime().maxMemory();
    long available = available();
    return ("This frame needs about %s MiB of memory, %s MiB of it Java heap, but the heap's limit is"
            + " %s MiB%s: raise -Xmx, free some memory, or use a smaller guide.")
        .formatted(
            (heap + offHeap) / MIB + 1,
            heap / MIB + 1,
            maxHeap / MIB,
            available == Long.MAX_VALUE ? "" : " and " + available / MIB + " MiB is available");
  }

  /** What Linux and its control groups allow; unlimited on systems that fail the allocation. */
  private static long available() {
    long free = number("/proc/meminfo", "MemAvailable:").orElse(Long.MAX_VALUE / 1024);
    long available = free == Long.MAX_VALUE / 1024 ? Long.MAX_VALUE : free * 1024;
    available = Math.min(available, number("/sys/fs/cgroup/memory.max", "").orElse(available));
    return Math.min(
        available, number("/sys/fs/cgroup/memory/memory.limit_in_bytes", "").orElse(available));
  }

  private static OptionalLong number(String file, String label) {
    try {
      return Files.readAllLines(Path.of(file)).stream()
          .filter(line -> line.startsWith(label))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .findFirst();
    } catch (IOException | NumberFormatException absentOrUnlimited) {
      return OptionalLong.empty();
    }
  }
}
