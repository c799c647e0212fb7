package io.github.depthmend;

import io.github.depthmend.internal.Projection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/**
 * An estimate of what one restoration allocates, in bytes. The system would kill a process that
 * overcommits, so a frame that cannot fit is refused first.
 */
record MemoryNeed(long heap, long offHeap) {
  private static final long MIB = 1 << 20;

  /** Below this, reading the system's figures would be a noticeable part of the call. */
  private static final long WORTH_CHECKING = 512 * MIB;

  static MemoryNeed of(Options options, Backend backend, long samples, long pixels) {
    long side = 2L * options.paperModel().radius() + 1;
    boolean paper = options.preset() == Preset.PAPER;
    long inputsAndResult = 8 * samples + 12 * pixels;
    if (backend == Backend.JAVA) {
      return new MemoryNeed(
          inputsAndResult + Math.max(paper ? 4 * side * side + 130 : 0, 480) * pixels, 0);
    }
    // The paper preset fills its holes with the accurate one first.
    long learned = 88 * pixels + 28 * samples;
    long trust = samples + (options.keep() == Keep.TRUSTED ? 4 * pixels : 0);
    return new MemoryNeed(
        inputsAndResult,
        trust
            + Math.max(
                paper ? (side * side + 96) * pixels : 0, learned + (paper ? 32 * pixels : 0)));
  }

  /** The registered samples may be more than the sensor's, and the rays are kept. */
  MemoryNeed withRegistration(Projection projection) {
    long cells = (long) projection.target().width() * projection.target().height();
    long sources = (long) projection.source().width() * projection.source().height();
    long planes = offHeap == 0 ? 0 : 44 * cells + 12 * sources;
    return new MemoryNeed(heap + (offHeap == 0 ? 36 : 12) * cells, offHeap + planes);
  }

  long timesItFits(long otherHeap) {
    return Math.min(
        Runtime.getRuntime().maxMemory() / (heap + otherHeap),
        available() / 2 / (heap + otherHeap + offHeap));
  }

  /** Throws unless this fits; {@code held} is what the restorer already has off the heap. */
  void require(long held) {
    if (heap > Runtime.getRuntime().maxMemory()) {
      throw shortage();
    }
    if (heap + offHeap - held > WORTH_CHECKING && heap + offHeap - held > available()) {
      throw shortage();
    }
  }

  InsufficientMemoryException shortage() {
    long maxHeap = Runtime.getRuntime().maxMemory();
    long available = available();
    return new InsufficientMemoryException(
        ("This frame needs about %s MiB of memory, %s MiB of it Java heap, but the heap's limit is"
                + " %s MiB%s: raise -Xmx, free some memory, or use a smaller guide.")
            .formatted(
                (heap + offHeap) / MIB + 1,
                heap / MIB + 1,
                maxHeap / MIB,
                available == Long.MAX_VALUE
                    ? ""
                    : " and " + available / MIB + " MiB is available"));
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
