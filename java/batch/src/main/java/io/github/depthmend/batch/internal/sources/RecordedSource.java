package io.github.depthmend.batch.internal.sources;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Guide;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.batch.internal.storage.Checksums;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The frames of one recording.
 *
 * @param places each one's index, by the name of its output
 * @param copiesGuides whether the guides are used as they are stored
 */
public record RecordedSource(
    Recording recording,
    Frames frames,
    Map<String, Integer> places,
    PoseChoice poses,
    boolean copiesGuides)
    implements FrameSource {
  public int placeOf(FramePaths paths) {
    return Objects.requireNonNull(places.get(paths.name()));
  }

  @Override
  public Frame read(FramePaths paths, @Nullable DepthRestorer restorer) throws IOException {
    return poses.applyTo(frames.read(placeOf(paths)), time(paths));
  }

  @Override
  public String checksum(FramePaths paths) throws IOException {
    return storedChecksum(paths) + poses.checksum(time(paths));
  }

  private String storedChecksum(FramePaths paths) throws IOException {
    try {
      return Long.toHexString(frames.checksum(placeOf(paths)));
    } catch (DepthFileException e) {
      return Checksums.UNREADABLE;
    }
  }

  @Override
  public long guidePixels(FramePaths paths) {
    return (long) frames.guideTrack().width() * frames.guideTrack().height();
  }

  @Override
  public Optional<Duration> time(FramePaths paths) {
    return Optional.of(frames.guideTime(placeOf(paths)));
  }

  /** The recording's own file if it has one, and otherwise a PNG that is quick to make. */
  @Override
  public byte[] colorFile(FramePaths paths, Frame frame) throws IOException {
    Optional<byte[]> stored = copiesGuides ? frames.storedGuide(placeOf(paths)) : Optional.empty();
    if (stored.isPresent()) {
      return stored.get();
    }
    Guide guide = frame.guide();
    BufferedImage image =
        new BufferedImage(guide.width(), guide.height(), BufferedImage.TYPE_INT_RGB);
    int[] row = new int[guide.width()];
    for (int y = 0; y < guide.height(); y++) {
      for (int x = 0; x < row.length; x++) {
        row[x] = guide.rgb(x, y);
      }
      image.getRaster().setDataElements(0, y, row.length, 1, row);
    }
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    ImageWriteParam quick = writer.getDefaultWriteParam();
    quick.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    quick.setCompressionQuality(0.85f);
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(png)) {
      writer.setOutput(stream);
      writer.write(null, new IIOImage(image, null, null), quick);
    } finally {
      writer.dispose();
    }
    return png.toByteArray();
  }

  @Override
  public void close() throws IOException {
    recording.close();
  }
}
