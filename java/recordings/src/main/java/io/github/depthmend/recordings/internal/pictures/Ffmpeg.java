package io.github.depthmend.recordings.internal.pictures;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The FFmpeg program, decoding one MP4 file. There is no HEVC decoder in Java, and in a process of
 * its own a damaged file cannot crash the JVM.
 */
final class Ffmpeg {
  private static final Pattern HEADER = Pattern.compile("P6\n([0-9]{1,5}) ([0-9]{1,5})\n255\n");

  private final Location file;
  private final Process process;
  private int next;

  Ffmpeg(Location file, Path path, int first) throws DepthFileException {
    this.file = file;
    this.next = first;
    List<String> command =
        new ArrayList<>(List.of(System.getProperty("depthmend.ffmpeg", "ffmpeg")));
    // Every stored frame comes out once, as it is stored: a second apart, none is dropped or
    // doubled.
    command.addAll(
        List.of(
            "-nostdin",
            "-noautorotate",
            "-ignore_editlist",
            "1",
            "-protocol_whitelist",
            "file",
            "-f",
            "mov"));
    command.addAll(List.of("-i", "file:" + path.toAbsolutePath(), "-map", "0:v:0"));
    command.addAll(List.of("-vf", "select=gte(n\\," + first + "),setpts=N/TB", "-r", "1"));
    command.addAll(List.of("-pix_fmt", "rgb24", "-c:v", "ppm", "-f", "image2pipe", "-"));
    try {
      process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    } catch (IOException e) {
      throw DepthFileException.ofMachine(
          file.name(), "is a video, which needs the program ffmpeg: install it");
    }
  }

  /** The number of the frame that {@link #read} gives. */
  int next() {
    return next;
  }

  /** A PPM file. */
  byte[] read() throws IOException {
    InputStream frames = process.getInputStream();
    byte[] start = frames.readNBytes(20);
    Matcher header = HEADER.matcher(new String(start, ISO_8859_1));
    if (header.lookingAt()) {
      long size =
          header.end() + 3 * Long.parseLong(header.group(1)) * Long.parseLong(header.group(2));
      byte[] frame = Arrays.copyOf(start, Bytes.withinLimit(Math.max(size, start.length)));
      if (frames.readNBytes(frame, start.length, frame.length - start.length)
          == size - start.length) {
        next++;
        return frame;
      }
    }
    throw file.refusal("has no frame " + next + " that FFmpeg can decode: check that it is whole");
  }

  void close() {
    process.destroyForcibly();
  }
}
