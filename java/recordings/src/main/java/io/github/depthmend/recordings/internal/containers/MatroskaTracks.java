package io.github.depthmend.recordings.internal.containers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Payload;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Shot;
import io.github.depthmend.recordings.internal.pictures.PacketVideo;
import io.github.depthmend.recordings.internal.pictures.RawPicture;
import io.github.depthmend.recordings.internal.pictures.RawPicture.Layout;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import io.github.depthmend.recordings.internal.pictures.VideoCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes sense of a Matroska file's tracks, and sorts its blocks into them. */
final class MatroskaTracks {
  private static final int ENTRY = 0xAE;
  private static final int NUMBER = 0xD7;
  private static final int NAME = 0x536E;
  private static final int CODEC = 0x86;
  private static final int CODEC_HEADER = 0x63A2;
  private static final int ENCODINGS = 0x6D80;
  private static final int VIDEO = 0xE0;
  private static final int WIDTH = 0xB0;
  private static final int HEIGHT = 0xBA;
  private static final int COLOR_SPACE = 0x2EB524;

  /** FFmpeg's codes for grey hold the number of bits, which is left out here. */
  private static final Map<String, Layout> LAYOUTS =
      Map.of(
          "b16g",
          Layout.GREY16,
          "Y1",
          Layout.GREY16,
          "1Y",
          Layout.GREY16,
          "Y16",
          Layout.GREY16,
          "Y800",
          Layout.GREY,
          "NV12",
          Layout.NV12,
          "YUY2",
          Layout.YUY2,
          "UYVY",
          Layout.UYVY,
          "BGRA",
          Layout.BGRA,
          "RGBA",
          Layout.RGBA);

  /** Takes one block of a track. */
  private interface Intake {
    void add(long time, long at, int length) throws IOException;
  }

  private final Bytes file;
  private final Contents contents;
  private final Map<Long, Intake> videos = new HashMap<>();
  private final Map<Long, Contents.Other> others = new TreeMap<>();

  MatroskaTracks(Bytes file, Contents contents) {
    this.file = file;
    this.contents = contents;
  }

  void add(long number, long time, boolean laced, long at, int length) throws IOException {
    Intake track = videos.get(number);
    if (track == null) {
      others.computeIfPresent(
          number,
          (key, other) ->
              new Contents.Other(other.name(), other.type(), other.count() + 1, other.use()));
    } else if (laced) {
      throw new Malformed("a block holds several images");
    } else {
      track.add(time, at, length);
    }
  }

  void listOthers() {
    contents.others.addAll(others.values());
  }

  void describe(Element entry) throws IOException {
    if (entry.id() != ENTRY) {
      return;
    }
    Map<Integer, Element> fields = entry.fields(file);
    long number = field(fields, NUMBER).number(file);
    String name = fields.containsKey(NAME) ? field(fields, NAME).text(file) : Long.toString(number);
    if (fields.containsKey(VIDEO)) {
      videos.put(number, videoTrack(name, fields));
    } else {
      others.put(
          number,
          new Contents.Other(
              name, field(fields, CODEC).text(file), 0, "not read: it holds no images"));
    }
  }

  private Intake videoTrack(String name, Map<Integer, Element> fields) throws IOException {
    Map<Integer, Element> video = field(fields, VIDEO).fields(file);
    long width = field(video, WIDTH).number(file);
    long height = field(video, HEIGHT).number(file);
    String format =
        fields.containsKey(ENCODINGS) ? "compressed or encrypted" : format(file, fields, video);
    boolean infrared = name.equalsIgnoreCase("IR");
    // The first Azure Kinect recorders gave their little-endian samples this code.
    boolean early = format.equals("YUY2") && (infrared || name.equals("DEPTH"));
    Layout layout = early ? Layout.GREY16 : LAYOUTS.get(format);
    Optional<VideoCodec> codec = VideoCodec.named(format);
    if (codec.isPresent() && !name.equalsIgnoreCase("DEPTH")) {
      return packets(
          contents.add(name, infrared ? Kind.GREY : Kind.COLOR, format, StoredPicture::new),
          codec.get(),
          format.startsWith("V_") ? field(fields, CODEC_HEADER) : null);
    } else if (layout == null) {
      Kind kind = format.matches("MJPG|V_MJPEG") ? Kind.COLOR : Kind.OTHER;
      return images(contents.add(name, kind, format, StoredPicture::new));
    }
    ByteOrder order = format.matches("b16g|1Y") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    boolean depth = layout == Layout.GREY16 && !infrared;
    Footage track =
        contents.add(
            name,
            depth ? Kind.DEPTH : layout.isColor() ? Kind.COLOR : Kind.GREY,
            format,
            (frame, bytes) ->
                RawPicture.of(layout, width, height, width * layout.bytes, bytes.order(order)));
    track.unit = depth ? OptionalDouble.of(0.001) : OptionalDouble.empty();
    return images(track);
  }

  private Intake images(Footage track) {
    return (time, at, length) -> track.add(time, time, file.later(at, length));
  }

  /** Without a record of their settings, the packets have start codes already. */
  private Intake packets(Footage track, VideoCodec codec, @Nullable Element record)
      throws IOException {
    PacketVideo<Shot> video = track.asVideo(contents, codec);
    int lengthBytes = record == null ? 0 : codec.lengthBytes(record.bytes(file));
    if (record != null) {
      video.describe(codec.settingsOf(record.bytes(file)));
    }
    return (time, at, length) -> {
      Payload stored = file.later(at, length);
      Payload packet =
          lengthBytes == 0 ? stored : () -> VideoCodec.withStartCodes(stored.read(), lengthBytes);
      ByteBuffer now = file.read(at, length);
      video.add(
          new Shot(time, time, time, Shot.Form.UNKNOWN, packet, null),
          lengthBytes == 0 ? now : VideoCodec.withStartCodes(now, lengthBytes),
          packet);
    };
  }

  /** Four characters from a bitmap header or the colour space, or else the codec's name. */
  private static String format(
      Bytes file, Map<Integer, Element> fields, Map<Integer, Element> video) throws IOException {
    String codec = field(fields, CODEC).text(file);
    long code;
    if (codec.equals("V_MS/VFW/FOURCC")) {
      code = field(fields, CODEC_HEADER).content() + 16;
      // A plain bitmap has no code, and a negative height if its top row is first.
      ByteBuffer shape = file.cursor(code - 8, 12).take(12);
      if (shape.getInt(0) < 0 && shape.getShort(6) == 32 && shape.getInt(8) == 0) {
        return "BGRA";
      }
    } else if (codec.equals("V_UNCOMPRESSED")) {
      code = field(video, COLOR_SPACE).content();
    } else {
      return codec;
    }
    return ISO_8859_1.decode(file.read(code, 4)).toString().replaceAll("[^!-~]", "");
  }

  private static Element field(Map<Integer, Element> fields, int id) throws Malformed {
    Element field = fields.get(id);
    if (field == null) {
      throw new Malformed("a track's description is incomplete");
    }
    return field;
  }
}
