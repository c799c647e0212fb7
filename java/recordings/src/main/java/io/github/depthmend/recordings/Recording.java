package io.github.depthmend.recordings;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Store;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.recorders.Formats;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * What a depth camera's recorder wrote: Azure Kinect's Matroska, a bag of RealSense or ROS, a
 * phone's export, or a sequence of TUM RGB-D, ARKitScenes or ScanNet. Opening reads through it
 * once, and keeps only the place of each image. Many threads may use it.
 */
public final class Recording implements Closeable {

  private final String format;
  private final Contents contents;
  private final List<Track> tracks = new ArrayList<>();

  private Recording(Contents contents) throws IOException {
    this.contents = contents;
    this.format = Formats.read(contents);
    contents.tracks.forEach(track -> tracks.add(new Track(track)));
  }

  /**
   * Opens a recording on this machine.
   *
   * @param path its file or folder
   * @return the recording
   * @throws IOException a {@link DepthFileException} if it is none, or another if the disk fails
   */
  public static Recording open(Path path) throws IOException {
    return open(RecordingFiles.local(), path.toString(), done -> {});
  }

  /**
   * Opens a recording on any file system.
   *
   * @param files the file system
   * @param location its file or folder there
   * @param progress takes the share of a file that is read; what it throws ends the call
   * @return the recording
   * @throws IOException a {@link DepthFileException} if it is none, or another if the disk fails
   */
  public static Recording open(RecordingFiles files, String location, DoubleConsumer progress)
      throws IOException {
    Contents contents = new Contents(locate(files, location), progress);
    try {
      return new Recording(contents);
    } catch (IOException | RuntimeException e) {
      contents.close();
      throw e;
    }
  }

  /**
   * Finds the recordings in a folder and its subfolders, by their names.
   *
   * @param files the file system
   * @param location a folder of recordings, or one recording
   * @return their sorted names, relative to it; the empty name if it is one itself
   * @throws IOException if a folder cannot be listed
   */
  public static List<String> find(RecordingFiles files, String location) throws IOException {
    Location root = locate(files, location);
    if (!root.isFolder() || Formats.isRecordingFolder(root)) {
      return List.of("");
    }
    List<String> found = new ArrayList<>();
    find(root, "", found);
    return found;
  }

  private static Location locate(RecordingFiles files, String location) {
    return new Location(new Store(files::list, files::channel, files::localPath), location);
  }

  /** The limit on depth ends a loop of links. */
  private static void find(Location folder, String prefix, List<String> found) throws IOException {
    for (String name : folder.names()) {
      Location child = folder.child(name);
      List<String> inside = folder.files().names().of(child.name()).orElse(null);
      if (inside == null ? Formats.isRecordingFile(name) : Formats.isRecordingFolder(child)) {
        found.add(prefix + name);
      } else if (inside != null
          && !inside.contains(".depthmend")
          && prefix.split("/", -1).length < 8) {
        find(child, prefix + name + "/", found);
      }
    }
  }

  /** {@return the name of its format} */
  public String format() {
    return format;
  }

  /** {@return its other streams, and those of images that cannot be decoded, sorted by name} */
  public List<Topic> topics() {
    return contents.others.stream().map(Topic::new).toList();
  }

  /** {@return its streams of images and scans} */
  public List<Track> tracks() {
    return List.copyOf(tracks);
  }

  /** {@return sentences for the user on what was assumed, or on a cut} */
  public List<String> notes() {
    return List.copyOf(contents.notes);
  }

  /** {@return a sentence on each of the first 20 damaged parts, whose frames are left out} */
  public List<String> damage() {
    return List.copyOf(contents.damage);
  }

  /**
   * Pairs depth with colour.
   *
   * @param selection the tracks and the times
   * @return the frames, which can be read until the recording is closed
   * @throws IOException a {@link DepthFileException} if the tracks are not clear, or their
   *     calibration is incomplete
   */
  public Frames frames(Selection selection) throws IOException {
    return new Frames(contents, tracks, selection.values);
  }

  /** Ends its decoders, and deletes its temporary files. */
  @Override
  public void close() throws IOException {
    contents.close();
  }
}
