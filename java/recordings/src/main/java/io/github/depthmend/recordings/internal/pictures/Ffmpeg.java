package io.github.depthmend.recordings.internal.pictures;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Resources;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One run of the FFmpeg program, which gives frames in the order in which they are shown. There is
 * no H.264 or HEVC decoder in Java, and in a process of its own a damaged video cannot crash the
 * JVM.
 */
final class Ffmpeg {
  private static final Pattern HEADER = Pattern.compile("P6\n([0-9]{1,5}) ([0-9]{1,5})\n255\n");
  private static final Pattern SHOWN =
      Pattern.compile("\\bn: *\\d+ +pts: *(?:(\\d{1,9})|\\S+) .* type:(.)");

  /** A PPM file, and its place in the video, or -1 if FFmpeg has made it up. */
  record Numbered(int index, ByteBuffer file) {}

  /** What FFmpeg's log says of a frame before it writes it. */
  private record Shown(int stamp, boolean reordered) {}

  private final Process process;
  private final BlockingQueue<Shown> log = new LinkedBlockingQueue<>();
  private final boolean stampsAreOrdered;
  private boolean counting;
  private int next;

  private Ffmpeg(
      Location file, List<String> input, String filter, int first, boolean stampsAreOrdered)
      throws DepthFileException {
    this.next = first;
    this.stampsAreOrdered = stampsAreOrdered;
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("depthmend.ffmpeg", "ffmpeg"),
                "-nostdin",
                "-nostats",
                "-noautorotate"));
    command.addAll(input);
    // Every frame comes out once, as it is stored: a second apart, none is dropped or doubled.
    command.addAll(List.of("-map", "0:v:0", "-vf", filter + ",setpts=N/TB", "-r", "1"));
    command.addAll(List.of("-pix_fmt", "rgb24", "-c:v", "ppm", "-f", "image2pipe", "-"));
    try {
      process = new ProcessBuilder(command).start();
    } catch (IOException e) {
      throw DepthFileException.ofMachine(
          file.name(), "holds a video, which needs the program ffmpeg: install it");
    }
    inBackground(this::readLog);
  }

  static Ffmpeg ofMp4(Location file, Path path, int first) throws DepthFileException {
    List<String> input =
        List.of(
            "-ignore_editlist",
            "1",
            "-protocol_whitelist",
            "file",
            "-f",
            "mov",
            "-i",
            "file:" + path.toAbsolutePath());
    Ffmpeg decoder = new Ffmpeg(file, input, "select=gte(n\\," + first + ")", first, false);
    decoder.counting = true;
    return decoder;
  }

  /**
   * Decodes an IVF stream whose stamps are the frames' places, so that a lost frame shifts no
   * other.
   *
   * @param stampsAreOrdered whether they rise as they are stored; they then say nothing of a video
   *     with B-frames
   */
  static Ffmpeg ofPackets(
      Location file, String codec, Resources.Content ivf, int first, boolean stampsAreOrdered)
      throws DepthFileException {
    List<String> input =
        List.of(
            "-copyts", "-protocol_whitelist", "pipe", "-f", "ivf", "-c:v", codec, "-i", "pipe:0");
    Ffmpeg decoder = new Ffmpeg(file, input, "showinfo=checksum=0", first, stampsAreOrdered);
    inBackground(
        () -> {
          try (OutputStream to = decoder.process.getOutputStream()) {
            ivf.writeTo(to);
          } catch (IOException ended) {
            // The reader misses the frames that were not sent.
          }
        });
    return decoder;
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "depthmend-ffmpeg");
    thread.setDaemon(true);
    thread.start();
  }

  private void readLog() {
    try (BufferedReader lines = process.errorReader(ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Matcher shown = SHOWN.matcher(line);
        if (shown.find()) {
          log.add(
              new Shown(
                  shown.group(1) == null ? -1 : Integer.parseInt(shown.group(1)),
                  shown.group(2).equals("B")));
        }
      }
    } catch (IOException ended) {
      // The process was closed.
    }
  }

  /** The earliest frame that {@link #read} may give. */
  int next() {
    return next;
  }

  /** Empty at the end. */
  Optional<Numbered> read() throws IOException {
    InputStream frames = process.getInputStream();
    byte[] start = frames.readNBytes(20);
    Matcher header = HEADER.matcher(new String(start, ISO_8859_1));
    if (header.lookingAt()) {
      long size =
          header.end() + 3 * Long.parseLong(header.group(1)) * Long.parseLong(header.group(2));
      byte[] frame = Arrays.copyOf(start, Bytes.withinLimit(Math.max(size, start.length)));
      if (frames.readNBytes(frame, start.length, frame.length - start.length)
          == size - start.length) {
        int index = counting ? next : placeFromLog();
        next = Math.max(next, index + 1);
        return Optional.of(new Numbered(index, ByteBuffer.wrap(frame)));
      }
    }
    return Optional.empty();
  }

  private int placeFromLog() throws IOException {
    try {
      Shown shown = log.poll(10, TimeUnit.SECONDS);
      if (shown == null) {
        throw new Malformed("FFmpeg does not say which frame it has decoded");
      }
      counting = stampsAreOrdered && shown.reordered;
      return counting ? next : shown.stamp;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  void close() {
    process.destroyForcibly();
  }
}
