package io.github.depthmend.io.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A child JVM that runs tinyexr, so that a file which crashes or stalls the native decoder costs
 * only that process. A child is kept for the next file, and ends when idle or when this JVM does.
 */
final class ExrProcess {
  private static final int IDLE_SECONDS = 15;
  private static final int START_SECONDS = 60;
  private static final int LEAST_SECONDS = 10;

  /** About a fiftieth of the decoder's speed. */
  private static final int SAMPLES_A_SECOND = 500_000;

  private static final Deque<ExrProcess> IDLE = new ConcurrentLinkedDeque<>();
  private static final ScheduledThreadPoolExecutor TIMER = timer();

  private final Path folder;
  private final Process process;
  private final DataInputStream replies;
  private final DataOutputStream requests;
  private final Thread exitHook = new Thread(this::destroy);
  private volatile Future<?> alarm;

  /** The decoder's own verdict on a file, as opposed to its death. */
  private static final class Rejection extends IOException {
    private static final long serialVersionUID = 1;

    Rejection(String message) {
      super(message);
    }
  }

  private ExrProcess(Path parent) throws IOException {
    folder = Files.createTempDirectory(parent, ".depthmend-exr-");
    try {
      process = ExrLauncher.start(folder);
      replies = new DataInputStream(process.getInputStream());
      requests = new DataOutputStream(process.getOutputStream());
      alarm = TIMER.schedule(this::destroy, START_SECONDS, TimeUnit.SECONDS);
      try {
        Runtime.getRuntime().addShutdownHook(exitHook);
        readStatus();
      } catch (IOException | IllegalStateException e) {
        close();
        throw new IOException(e instanceof Rejection ? e.getMessage() : "its JVM did not start", e);
      }
    } finally {
      // The child has opened its files, so even a kill now leaves nothing behind.
      ExrLauncher.delete(folder);
    }
  }

  private static ScheduledThreadPoolExecutor timer() {
    ScheduledThreadPoolExecutor timer =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "depthmend-exr-timer");
              thread.setDaemon(true);
              return thread;
            });
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(1, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }

  static float[] decode(ByteBuffer file, List<ExrPart> parts, ExrDecoder.Selection selection)
      throws FormatException {
    Header size = parts.get(selection.part()).size();
    float[] samples = new float[size.pixels() * selection.channels().size()];
    long work = 0;
    for (ExrPart part : parts) {
      work += (long) part.size().pixels() * part.channels().size();
    }
    ExrProcess idle = IDLE.pollFirst();
    // A used child may have died of an earlier file, so only a fresh one's failure counts.
    for (ExrProcess child = idle == null ? start() : idle; ; child = start()) {
      try {
        child.setAlarm(child::destroy, LEAST_SECONDS + work / SAMPLES_A_SECOND);
        child.send(file, selection);
        child.receive(size, samples);
        child.release();
        return samples;
      } catch (Rejection e) {
        child.close();
        throw FormatException.damaged("OpenEXR", e);
      } catch (IOException e) {
        child.close();
        if (child != idle) {
          throw FormatException.damaged("the OpenEXR decoder crashed or stalled on it");
        }
      }
    }
  }

  /** The home folder stands in for a temporary one that is unwritable or mounted noexec. */
  private static ExrProcess start() throws FormatException {
    try {
      return new ExrProcess(Path.of(System.getProperty("java.io.tmpdir")));
    } catch (IOException first) {
      try {
        return new ExrProcess(Path.of(System.getProperty("user.home")));
      } catch (IOException second) {
        throw new FormatException(
            ("needs the native OpenEXR decoder, which did not load (%s): check that java.io.tmpdir"
                    + " is writable and executable and that the platform is supported,"
                    + " or convert the file to TIFF or NPY")
                .formatted(FormatException.firstSentence(String.valueOf(first.getMessage()))),
            false);
      }
    }
  }

  private void send(ByteBuffer file, ExrDecoder.Selection selection) throws IOException {
    requests.writeInt(file.limit());
    byte[] block = new byte[Math.min(file.limit(), 1 << 16)];
    for (ByteBuffer rest = file.duplicate(); rest.hasRemaining(); ) {
      int length = Math.min(block.length, rest.remaining());
      rest.get(block, 0, length);
      requests.write(block, 0, length);
    }
    requests.writeInt(selection.part());
    requests.writeInt(selection.channels().size());
    for (int channel : selection.channels()) {
      requests.writeInt(channel);
    }
    requests.flush();
  }

  private void receive(Header size, float[] samples) throws IOException {
    readStatus();
    if (replies.readInt() != size.width() || replies.readInt() != size.height()) {
      throw new Rejection("Its header contradicts itself");
    }
    int rowLength = samples.length / size.height();
    byte[] row = new byte[rowLength * Float.BYTES];
    for (int y = 0; y < size.height(); y++) {
      replies.readFully(row);
      ByteBuffer.wrap(row).asFloatBuffer().get(samples, y * rowLength, rowLength);
    }
  }

  private void readStatus() throws IOException {
    String failure = replies.readUTF();
    if (!failure.isEmpty()) {
      throw new Rejection(failure);
    }
  }

  private void setAlarm(Runnable action, long seconds) {
    alarm.cancel(false);
    alarm = TIMER.schedule(action, seconds, TimeUnit.SECONDS);
  }

  private void release() {
    setAlarm(
        () -> {
          if (IDLE.remove(this)) {
            close();
          }
        },
        IDLE_SECONDS);
    IDLE.addFirst(this);
  }

  private void close() {
    alarm.cancel(false);
    destroy();
    try {
      Runtime.getRuntime().removeShutdownHook(exitHook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and does the same.
    }
  }

  private void destroy() {
    try {
      process.destroyForcibly().waitFor(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    ExrLauncher.delete(folder);
  }
}
