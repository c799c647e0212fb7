package io.github.depthmend.recordings.internal.containers;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Resources;
import io.github.depthmend.recordings.internal.bytes.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** A ZIP archive as a folder, in which phones' apps export. Its files are named "archive#/path". */
public final class Zip {
  private final ZipFile archive;
  private final Map<String, ZipArchiveEntry> files = new HashMap<>();
  private final Map<String, Set<String>> folders = new HashMap<>();

  private Zip(ZipFile archive) {
    this.archive = archive;
  }

  public static boolean starts(ByteBuffer start) {
    return start.limit() >= 4 && start.getInt(0) == 0x04034b50;
  }

  /** Its top, or the one folder that holds all the rest. */
  public static Location open(Location file, Resources resources) throws IOException {
    SeekableByteChannel channel = resources.hold(file.channel());
    Zip zip;
    try {
      zip =
          new Zip(
              resources.hold(
                  ZipFile.builder()
                      .setSeekableByteChannel(channel)
                      .setIgnoreLocalFileHeader(true)
                      .get()));
    } catch (IOException | RuntimeException e) {
      throw file.refusal("is a ZIP archive that is cut off or damaged: copy or export it again");
    }
    String top = file.name() + "#";
    for (ZipArchiveEntry entry : Collections.list(zip.archive.getEntries())) {
      if (!entry.isDirectory()
          && entry.getName().length() < 1024
          && !entry.getName().startsWith("__MACOSX")) {
        zip.add(top, entry);
      }
    }
    Location folder =
        new Location(
            new Store(
                name -> Optional.ofNullable(zip.folders.get(name)).map(List::copyOf),
                zip::channel,
                name -> Optional.empty()),
            top);
    while (folder.names().size() == 1 && folder.child(folder.names().get(0)).isFolder()) {
      folder = folder.child(folder.names().get(0));
    }
    return folder;
  }

  private void add(String top, ZipArchiveEntry entry) {
    String path = top;
    for (String name : entry.getName().split("[/\\\\]", -1)) {
      if (!name.isEmpty() && !name.equals(".")) {
        folders.computeIfAbsent(path, key -> new HashSet<>()).add(name);
        path += "/" + name;
      }
    }
    files.put(path, entry);
  }

  private synchronized SeekableByteChannel channel(String name) throws IOException {
    ZipArchiveEntry entry = files.get(name);
    if (entry == null) {
      throw new NoSuchFileException(name);
    } else if (entry.getSize() < 0 || entry.getSize() > Bytes.MOST_AT_ONCE / 2) {
      throw DepthFileException.of(name, "is too large to be read inside its archive: unpack that");
    }
    try (InputStream stream = archive.getInputStream(entry)) {
      byte[] content = stream.readNBytes((int) entry.getSize());
      CRC32 checksum = new CRC32();
      checksum.update(content);
      if (checksum.getValue() == entry.getCrc()) {
        return new SeekableInMemoryByteChannel(content);
      }
    } catch (IOException | RuntimeException | NoClassDefFoundError e) {
      // The last is for a method whose library is absent. All are named below.
    }
    throw DepthFileException.of(
        name,
        "is damaged, encrypted or packed in a rare way: unpack the archive, or export it again");
  }
}
