package io.github.depthmend.spark;

import java.io.IOException;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The local disk as another Hadoop file system, on which a rename to a chosen name fails once. */
public final class FlakyFileSystem extends RawLocalFileSystem {
  static final Set<String> FAILING = ConcurrentHashMap.newKeySet();

  @Override
  public URI getUri() {
    return URI.create("flaky:///");
  }

  @Override
  public String getScheme() {
    return "flaky";
  }

  @Override
  public FileStatus getFileLinkStatus(Path path) throws IOException {
    return getFileStatus(path);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (FAILING.remove(to.getName())) {
      throw new IOException("The connection was lost.");
    }
    return super.rename(from, to);
  }
}
