package io.github.depthmend.recordings.internal.output;

import static io.github.depthmend.recordings.internal.output.SensorMessages.CAMERA_INFO;
import static io.github.depthmend.recordings.internal.output.SensorMessages.IMAGE;

import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Rig;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.OutputFiles;
import io.github.depthmend.recordings.RecordingFiles;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Store;
import io.github.depthmend.recordings.internal.containers.Channel;
import io.github.depthmend.recordings.internal.messages.TopicNames;
import io.github.depthmend.recordings.internal.recorders.Bags;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A bag of ROS 2 in one MCAP file. Many threads may add frames, in any order. They wait on the disk
 * until {@link #finish} writes the file, so closing without that leaves nothing behind.
 */
public final class BagWriter implements Closeable {
  private static final int DEPTH_CHANNEL = 1;
  private static final int CAMERA_CHANNEL = 2;
  private static final int UNCERTAINTY_CHANNEL = 3;

  private final Path path;
  private final BagTopics topics;
  private final Spool frames;
  private final Set<Integer> channelsInUse = ConcurrentHashMap.newKeySet();
  private final Set<String> assumptions = new ConcurrentSkipListSet<>();

  private BagWriter(Path path, BagTopics topics, Spool frames) {
    this.path = path;
    this.topics = topics;
    this.frames = frames;
  }

  public static BagWriter create(Path path, BagTopics topics) throws DepthFileException {
    OutputFiles.requireWritable(path);
    // The temporary folder is often small, or in memory.
    Path folder = path.toAbsolutePath();
    while (!Files.isDirectory(folder)) {
      folder = Objects.requireNonNull(folder.getParent());
    }
    try {
      return new BagWriter(path, topics, new Spool(folder));
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  /**
   * Adds one result.
   *
   * @param stamp for the messages' headers
   * @param logged when a player will publish them
   * @param inputType of the samples that were restored
   * @param depth whose capture gives the unit and the camera
   */
  public void add(
      Duration stamp,
      Duration logged,
      SampleType inputType,
      DepthMap depth,
      @Nullable DepthMap uncertainty)
      throws DepthFileException {
    double unit = depth.capture().unit().orElseGet(() -> assumeUnit(inputType));
    DepthEncoding encoding = DepthEncoding.of(inputType, unit);
    long time = Math.max(0, logged.toNanos());
    ChunkBuilder chunk = new ChunkBuilder();
    Optional<Camera> camera = depth.capture().rig().map(Rig::guide);
    if (camera.isPresent()) {
      ByteBuffer info = SensorMessages.cameraInfo(stamp, topics.frameId(), camera.get());
      put(chunk, CAMERA_CHANNEL, time, info);
    } else {
      assumptions.add(
          "The camera is not known, so " + path + " has no CameraInfo: give --calibration.");
    }
    Consumer<ByteBuffer> depths = pixels -> encoding.putDepths(depth, unit, pixels);
    put(chunk, DEPTH_CHANNEL, time, image(stamp, depth, encoding, depths));
    if (uncertainty != null) {
      Consumer<ByteBuffer> bounds = pixels -> encoding.putBounds(uncertainty, unit, pixels);
      put(chunk, UNCERTAINTY_CHANNEL, time, image(stamp, uncertainty, encoding, bounds));
    }
    try {
      frames.add(chunk.seal(), stamp.toNanos());
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  private double assumeUnit(SampleType inputType) {
    boolean floats = inputType == SampleType.FLOAT;
    assumptions.add(
        "The depth is taken to be in %s, as ROS needs a unit: give --input-scale if it is not."
            .formatted(floats ? "metres" : "millimetres"));
    return floats ? 1 : 0.001;
  }

  private ByteBuffer image(
      Duration stamp, DepthMap map, DepthEncoding encoding, Consumer<ByteBuffer> pixels) {
    return SensorMessages.image(
        stamp, topics.frameId(), map.width(), map.height(), encoding, pixels);
  }

  private void put(ChunkBuilder chunk, int channel, long time, ByteBuffer message) {
    channelsInUse.add(channel);
    chunk.add(channel, time, time, message);
  }

  /** Writes the file, and returns sentences for the user. */
  public List<String> finish() throws DepthFileException {
    return finish(null);
  }

  /** The same, with the other topics of the recording that the frames came from. */
  public List<String> finish(RecordingFiles files, String location) throws DepthFileException {
    return finish(new Location(new Store(files::list, files::channel, files::localPath), location));
  }

  private List<String> finish(@Nullable Location source) throws DepthFileException {
    List<String> notes = new ArrayList<>(assumptions);
    OutputFiles.writeFrom(path, out -> write(out, source, notes));
    return notes;
  }

  private void write(OutputStream out, @Nullable Location source, List<String> notes)
      throws IOException {
    // The guide's own CameraInfo is right for the result too, and has the guide's stamps.
    boolean keepsCameraInfo =
        source != null && (topics.sharesCameraInfo() || !channelsInUse.contains(CAMERA_CHANNEL));
    String cameraInfo = keepsCameraInfo ? topics.depth() + "/camera_info" : topics.cameraInfo();
    McapFile file = new McapFile(out);
    file.declare(DEPTH_CHANNEL, SensorMessages.channel(topics.depth(), IMAGE));
    if (channelsInUse.contains(CAMERA_CHANNEL)) {
      file.declare(CAMERA_CHANNEL, SensorMessages.channel(cameraInfo, CAMERA_INFO));
      if (keepsCameraInfo) {
        notes.add(
            "The result's CameraInfo is on %s, as the guide may need %s."
                .formatted(cameraInfo, topics.cameraInfo()));
      }
    }
    if (channelsInUse.contains(UNCERTAINTY_CHANNEL)) {
      file.declare(UNCERTAINTY_CHANNEL, SensorMessages.channel(topics.uncertainty(), IMAGE));
    }
    if (source != null) {
      CarriedTopics carried =
          new CarriedTopics(
              file, frames, channel -> isReplaced(channel, cameraInfo), UNCERTAINTY_CHANNEL + 1);
      if (!Bags.forEachMessage(source, carried)) {
        notes.add(source.name() + " is no bag, so it has no topics to carry along.");
      }
      notes.addAll(carried.finish());
    }
    while (frames.hasChunkUpTo(Long.MAX_VALUE)) {
      file.append(frames.takeFirst());
    }
    file.end();
  }

  /** The old depth goes in all its compressed forms, which the new CameraInfo would not fit. */
  private boolean isReplaced(Channel channel, String cameraInfo) {
    String topic = TopicNames.withoutTransport(channel.topic());
    return topic.equals(topics.depth())
        || topic.equals(cameraInfo)
        || (topic.equals(topics.uncertainty()) && channel.type().endsWith("Image"));
  }

  private static DepthFileException unwritable(Path path, IOException cause) {
    return DepthFileException.ofMachine(
        path.toString(),
        "cannot be written (%s): free some space, or choose another place"
            .formatted(cause.getMessage()));
  }

  @Override
  public void close() throws IOException {
    frames.close();
  }
}
