package io.github.depthmend.batch.internal.pairing;

import io.github.depthmend.batch.internal.storage.Names;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A name with wildcards, such as {@code *_tof.png}. What they stand for identifies the frame. */
public final class NamePattern {
  private static final String ANY_EXTENSION = ".*";

  private final Pattern regex;
  private final boolean hasFolders;
  private final boolean anyExtension;

  public NamePattern(String pattern) {
    anyExtension = pattern.endsWith(ANY_EXTENSION) || pattern.endsWith("*");
    hasFolders = pattern.contains("/");
    String start =
        pattern.endsWith(ANY_EXTENSION)
            ? pattern.substring(0, pattern.length() - ANY_EXTENSION.length())
            : pattern;
    regex =
        Pattern.compile(
            Arrays.stream(start.split("\\*+", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining("([^/]*)")),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  Optional<FrameFile> match(String name) {
    String subject = anyExtension ? Names.stem(name) : name;
    Matcher matcher = regex.matcher(hasFolders ? subject : Names.fileName(subject));
    if ((anyExtension && !Names.isImage(name)) || !matcher.matches()) {
      return Optional.empty();
    }
    String parts =
        IntStream.rangeClosed(1, matcher.groupCount())
            .mapToObj(matcher::group)
            .collect(Collectors.joining(hasFolders ? "/" : "_"));
    return Optional.of(FrameFile.of(name, hasFolders ? parts : Names.folder(name) + parts));
  }
}
