package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The files that flags name beside the frames. They are read once, and travel to a cluster as
 * content.
 */
public final class SideFiles implements Serializable {
  private static final long serialVersionUID = 1;

  /** Where they are. */
  public interface Source {
    /** The names in a folder, or empty if it is none. */
    Optional<List<String>> list(String location) throws IOException;

    /** A whole file, which is refused if it has more bytes than the limit. */
    byte[] read(String file, int limit) throws IOException;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Content(String flag, String name, byte[] bytes) implements Serializable {}

  private final ArrayList<Content> files = new ArrayList<>();

  /** For {@link Source#read}. */
  public static byte[] readAtMost(InputStream stream, int limit, String file) throws IOException {
    byte[] content = stream.readNBytes(limit);
    if (stream.read() >= 0) {
      throw new BadInputException(
          "%s is larger than the limit of %s MiB: check the path.".formatted(file, limit >> 20));
    }
    return content;
  }

  /** Does nothing for the null of a flag that was not given. */
  public SideFiles add(String flag, @Nullable String file, int limit, Source source)
      throws IOException {
    if (file != null) {
      files.add(new Content(flag, file, source.read(file, limit)));
    }
    return this;
  }

  public List<Content> of(String flag) {
    return files.stream().filter(file -> file.flag.equals(flag)).toList();
  }

  public List<String> names() {
    return files.stream().map(Content::name).toList();
  }
}
