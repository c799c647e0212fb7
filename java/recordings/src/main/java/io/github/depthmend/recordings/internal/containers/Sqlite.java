package io.github.depthmend.recordings.internal.containers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.LazyBytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Resources;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** A bag of ROS 2 in SQLite, which the RealSense SDK writes too. Nothing is written to it. */
public final class Sqlite implements Closeable {
  private static final String MAGIC = "SQLite format 3";
  private static final int HEADER = 100;
  private static final int ROWS_AT_ONCE = 256;

  private record Row(long id, long topic, long logged, long length) {}

  private interface RowSink {
    void accept(Row row) throws IOException;
  }

  private final Location file;
  private final String url;
  private @Nullable Connection connection;

  private Sqlite(Location file, String url) {
    this.file = file;
    this.url = url;
  }

  public static boolean starts(ByteBuffer start) {
    return Cursor.text(start.duplicate()).equals(MAGIC);
  }

  public static void read(FileBytes file, Contents contents, MessageSink sink) throws IOException {
    Path path = contents.resources.pathOf(file.location()).toAbsolutePath();
    // A recorder that was killed leaves its last messages in a journal, which an immutable file has
    // not.
    boolean journal = path.resolveSibling(path.getFileName() + "-wal").toFile().length() > 0;
    boolean cut = !journal && isCut(file);
    path = cut ? wholePages(file, contents.resources).orElse(path) : path;
    Sqlite bag =
        contents.resources.hold(
            new Sqlite(
                file.location(),
                "jdbc:sqlite:" + path.toUri() + (journal ? "?mode=ro" : "?immutable=1")));
    try {
      Map<Long, Channel> channels = bag.channels();
      channels.values().forEach(sink::declare);
      bag.readMessages(channels, contents, sink, cut, file.size());
    } catch (SQLException e) {
      if (e.getCause() instanceof LinkageError
          || String.valueOf(e.getCause()).contains("NativeLibrary")) {
        throw DepthFileException.ofMachine(
            file.location().name(),
            "needs SQLite's native library, which does not load: name a folder that may hold programs with -Dorg.sqlite.tmpdir");
      } else if (!cut) {
        throw file.location()
            .refusal(
                journal
                    ? "cannot be read with its journal (.db3-wal): copy both to a folder that may be written to"
                    : "is a SQLite file, but no bag of ROS 2, or one whose tables are damaged: check it");
      }
    }
    if (cut) {
      contents.noteCut(file.location());
    }
  }

  private static long pageSize(FileBytes file) throws IOException {
    ByteBuffer header = file.read(0, HEADER).order(ByteOrder.BIG_ENDIAN);
    return header.getChar(16) == 1 ? 1 << 16 : header.getChar(16);
  }

  /**
   * SQLite would fill the page in which a file ends with zeros, without a word. So it gets a copy
   * without that.
   */
  private static Optional<Path> wholePages(FileBytes file, Resources resources) throws IOException {
    int page = file.size() < HEADER ? 0 : (int) pageSize(file);
    if (page < 512 || file.size() % page == 0) {
      return Optional.empty();
    }
    return Optional.of(
        resources.temporary(
            file.location(),
            copy -> {
              for (long at = 0; at + page <= file.size(); at += page) {
                copy.write(Cursor.toArray(file.read(at, page)));
              }
            }));
  }

  private static boolean isCut(FileBytes file) throws IOException {
    return file.size() < HEADER
        || file.size()
            < pageSize(file)
                * Integer.toUnsignedLong(
                    file.read(0, HEADER).order(ByteOrder.BIG_ENDIAN).getInt(28));
  }

  private synchronized Connection connection() throws SQLException {
    if (connection == null) {
      SQLiteConfig config = new SQLiteConfig();
      config.setReadOnly(true);
      connection = config.createConnection(url);
      try (Statement statement = connection.createStatement()) {
        // This lets a file be read that is shorter than its header says.
        statement.execute("PRAGMA writable_schema = ON");
        statement.execute("PRAGMA cell_size_check = ON");
      }
    }
    return connection;
  }

  /**
   * Each row by its columns' names, which differ among ROS's releases. None unless it is a plain
   * table.
   */
  private List<Map<String, String>> table(String name) throws SQLException {
    List<Map<String, String>> rows = new ArrayList<>();
    if (!isTable(name)) {
      return rows;
    }
    try (Statement statement = connection().createStatement();
        ResultSet found = statement.executeQuery("SELECT * FROM " + name + " LIMIT 65536")) {
      while (found.next()) {
        Map<String, String> row = new HashMap<>();
        for (int column = 1; column <= found.getMetaData().getColumnCount(); column++) {
          row.put(
              found.getMetaData().getColumnName(column),
              Objects.requireNonNullElse(found.getString(column), ""));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  /** A view could compute for ever. */
  private boolean isTable(String name) throws SQLException {
    try (PreparedStatement query =
        connection()
            .prepareStatement("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?")) {
      query.setString(1, name);
      try (ResultSet found = query.executeQuery()) {
        return found.next();
      }
    }
  }

  private Map<Long, Channel> channels() throws SQLException {
    if (!isTable("topics") || !isTable("messages")) {
      throw new SQLException("no bag");
    }
    Map<String, Map<String, String>> definitions = new HashMap<>();
    table("message_definitions").forEach(row -> definitions.put(row.get("topic_type"), row));
    Map<Long, Channel> channels = new TreeMap<>();
    for (Map<String, String> row : table("topics")) {
      String id = row.getOrDefault("id", "");
      String type = row.getOrDefault("type", "");
      Map<String, String> definition = definitions.getOrDefault(type, Map.of());
      if (id.matches("[0-9]{1,18}")) {
        channels.put(
            Long.valueOf(id),
            new Channel(
                row.getOrDefault("name", ""),
                type,
                row.getOrDefault("serialization_format", ""),
                definition.getOrDefault("encoding", ""),
                UTF_8.encode(definition.getOrDefault("encoded_message_definition", "")),
                Map.of("offered_qos_profiles", row.getOrDefault("offered_qos_profiles", ""))));
      }
    }
    return channels;
  }

  private void readMessages(
      Map<Long, Channel> channels, Contents contents, MessageSink sink, boolean cut, long size)
      throws IOException {
    long[] done = {0};
    LongConsumer damage =
        id -> {
          if (!cut) {
            noteDamage(contents, id);
          }
        };
    forEachRow(
        row -> {
          contents.progress.accept(Math.min(1, (double) done[0] / size));
          done[0] += row.length;
          Channel channel = channels.get(row.topic);
          try {
            int length = Bytes.withinLimit(row.length);
            // The later pages of a message may be lost while its first is not.
            Bytes bytes =
                cut
                    ? new LazyBytes(() -> data(row.id), data(row.id))
                    : new LazyBytes(() -> data(row.id), length);
            if (channel != null) {
              sink.accept(channel, row.logged, row.logged, bytes, 0, length);
            }
          } catch (Malformed e) {
            damage.accept(row.id - 1);
          }
        },
        damage);
  }

  /** After a damaged page, it tells the last sound row, and tries rows further and further on. */
  private void forEachRow(RowSink sink, LongConsumer damage) throws IOException {
    long last = -1;
    for (long leap = 0; leap < 1L << 40; ) {
      List<Row> rows = new ArrayList<>();
      boolean sound = addRowsAfter(last + leap, rows);
      for (Row row : rows) {
        sink.accept(row);
        last = row.id;
        leap = 0;
      }
      if (sound && rows.size() < ROWS_AT_ONCE) {
        return;
      } else if (!sound) {
        if (leap == 0) {
          damage.accept(last);
        }
        leap += 1 + leap / 8;
      }
    }
  }

  private void noteDamage(Contents contents, long id) {
    contents.noteDamage(
        file.refusal("is damaged after message " + Math.max(0, id) + ": frames there may be lost"));
  }

  /** Returns false if it met damage. */
  private synchronized boolean addRowsAfter(long id, List<Row> rows) {
    try (PreparedStatement query =
        connection()
            .prepareStatement(
                "SELECT rowid, topic_id, timestamp, length(data) FROM messages WHERE rowid > ? ORDER BY rowid LIMIT "
                    + ROWS_AT_ONCE)) {
      query.setLong(1, id);
      try (ResultSet found = query.executeQuery()) {
        for (long last = id; found.next(); last = found.getLong(1)) {
          if (found.getLong(1) <= last || found.getLong(1) > 1L << 60) {
            return false;
          }
          rows.add(new Row(found.getLong(1), found.getLong(2), found.getLong(3), found.getLong(4)));
        }
      }
      return true;
    } catch (SQLException damaged) {
      return false;
    }
  }

  private synchronized ByteBuffer data(long id) throws Malformed {
    try (PreparedStatement query =
        connection().prepareStatement("SELECT data FROM messages WHERE rowid = ?")) {
      query.setLong(1, id);
      try (ResultSet found = query.executeQuery()) {
        byte[] data = found.next() ? found.getBytes(1) : null;
        return ByteBuffer.wrap(data == null ? new byte[0] : data);
      }
    } catch (SQLException e) {
      throw new Malformed("SQLite cannot read its pages");
    }
  }

  @Override
  public synchronized void close() throws IOException {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }
}
