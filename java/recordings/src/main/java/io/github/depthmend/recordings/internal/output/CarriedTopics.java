package io.github.depthmend.recordings.internal.output;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.containers.Channel;
import io.github.depthmend.recordings.internal.containers.MessageSink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Copies the messages of the old bag into the new one, with the restored frames among them. */
final class CarriedTopics implements MessageSink {
  private static final int CHUNK_BYTES = 1 << 20;
  private static final int MOST_CHANNELS = 0xffff;
  private static final int MOST_NAMED = 8;
  private static final int LEFT_OUT = -1;
  private static final Pattern NUMBERED_QOS = Pattern.compile("history: *\\d");

  private final McapFile file;
  private final Spool frames;
  private final Predicate<Channel> isReplaced;
  private final int firstNumber;

  /** The parts of a split bag each describe a channel again. */
  private final Map<Channel, Integer> numbers = new HashMap<>();

  /** Spares hashing a schema for every message. */
  private final IdentityHashMap<Channel, Integer> numbersByIdentity = new IdentityHashMap<>();

  private final List<Channel> undeclared = new ArrayList<>();
  private final Set<String> foreign = new TreeSet<>();
  private ChunkBuilder chunk = new ChunkBuilder();
  private long lost;

  CarriedTopics(McapFile file, Spool frames, Predicate<Channel> isReplaced, int firstNumber) {
    this.file = file;
    this.frames = frames;
    this.isReplaced = isReplaced;
    this.firstNumber = firstNumber;
  }

  @Override
  public void declare(Channel channel) {
    undeclared.add(channel);
  }

  @Override
  public void accept(Channel channel, long logged, long published, Bytes bytes, long at, int length)
      throws IOException {
    declareWaiting();
    int number = numberOf(channel);
    if (number != LEFT_OUT) {
      if (frames.hasChunkUpTo(logged - 1) || (long) chunk.size() + length > CHUNK_BYTES) {
        flush();
      }
      while (frames.hasChunkUpTo(logged - 1)) {
        file.append(frames.takeFirst());
      }
      chunk.add(number, logged, published, bytes.read(at, length));
    }
  }

  @Override
  public void lose(Channel channel, Malformed cause) {
    lost++;
  }

  /** A topic without messages is carried too. */
  private void declareWaiting() throws IOException {
    for (Channel channel : undeclared) {
      numberOf(channel);
    }
    undeclared.clear();
  }

  private int numberOf(Channel channel) throws IOException {
    Integer number = numbersByIdentity.get(channel);
    if (number == null) {
      number = admit(channel);
      numbersByIdentity.put(channel, number);
    }
    return number;
  }

  private int admit(Channel channel) throws IOException {
    if (isReplaced.test(channel)) {
      return LEFT_OUT;
    }
    // ROS 2 can play nothing else, and refuses a whole bag for one channel without a type.
    if (!channel.encoding().equals("cdr") || channel.type().isEmpty()) {
      foreign.add(channel.topic());
      return LEFT_OUT;
    }
    Integer number = numbers.get(channel);
    if (number == null) {
      number = firstNumber + numbers.size();
      if (number > MOST_CHANNELS) {
        throw new IOException("MCAP holds at most " + MOST_CHANNELS + " topics");
      }
      numbers.put(channel, number);
      file.declare(number, channel);
    }
    return number;
  }

  private void flush() throws IOException {
    if (chunk.size() > 0) {
      file.append(chunk.seal());
      chunk = new ChunkBuilder();
    }
  }

  /** Writes what is waiting, and returns notes on what was left out. */
  List<String> finish() throws IOException {
    declareWaiting();
    flush();
    // Before Jazzy, policies were written as numbers, and a bag had this record with no more in it.
    if (numbers.keySet().stream()
        .map(channel -> channel.metadata().getOrDefault(SensorMessages.QOS, ""))
        .anyMatch(qos -> NUMBERED_QOS.matcher(qos).find())) {
      file.appendMetadata("rosbag2", Map.of("ROS_DISTRO", ""));
    }
    List<String> notes = new ArrayList<>();
    if (lost > 0) {
      notes.add(lost + " of the old bag's messages are damaged, and are left out.");
    }
    if (!foreign.isEmpty()) {
      String named = String.join(", ", foreign.stream().limit(MOST_NAMED).toList());
      String more =
          foreign.size() > MOST_NAMED ? " and " + (foreign.size() - MOST_NAMED) + " more" : "";
      notes.add(
          "These topics are left out, as they are not in the CDR of ROS 2: "
              + named
              + more
              + ". To keep those of ROS 1, convert its bag first with rosbags-convert.");
    }
    return notes;
  }
}
