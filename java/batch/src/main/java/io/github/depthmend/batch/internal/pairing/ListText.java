package io.github.depthmend.batch.internal.pairing;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.frame.internal.text.BadInputException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.function.Consumer;

/** Decodes a text file in whichever encoding a spreadsheet or an editor saved it. */
final class ListText {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final String DOS_END_OF_FILE = "\u001A";

  private ListText() {}

  static String decode(String name, byte[] bytes, Consumer<String> notes) {
    if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new BadInputException(name + " is a workbook, not text: save it as CSV UTF-8.");
    }
    String text;
    try {
      text = charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUnicode) {
      // A wrong guess does no harm, as the names that it spoils are then not found.
      notes.accept(name + " is not Unicode, so it is read as Windows-1252: prefer CSV UTF-8.");
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    // Lists that were joined have a mark in the middle too.
    return text.replace(BYTE_ORDER_MARK, "").replace(DOS_END_OF_FILE, "");
  }

  private static Charset charset(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (startsWith(bytes, 0, 0)) {
      return Charset.forName("UTF-32BE");
    } else if (startsWith(bytes, 0xFF, 0xFE)) {
      return UTF_16LE;
    } else if (startsWith(bytes, 0xFE, 0xFF)) {
      return UTF_16BE;
    }
    // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
    int[] zeros = new int[2];
    int sampled = Math.min(bytes.length, 1024);
    for (int i = 0; i < sampled; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (zeros[0] + zeros[1] <= sampled / 8) {
      return UTF_8;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  private static boolean startsWith(byte[] bytes, int... start) {
    for (int i = 0; i < start.length; i++) {
      if (i == bytes.length || Byte.toUnsignedInt(bytes[i]) != start[i]) {
        return false;
      }
    }
    return true;
  }
}
