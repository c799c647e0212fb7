package io.github.depthmend.io.internal;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.plugins.jpeg.JPEGHuffmanTable;
import javax.imageio.plugins.jpeg.JPEGImageReadParam;
import javax.imageio.plugins.jpeg.JPEGQTable;

/**
 * JPEG through the JDK's libjpeg. The JDK trips over unusual metadata and colour spaces, so it is
 * given the file without its metadata, and all but the usual colours are converted here.
 */
final class JpegDecoder implements Decoder {
  private static final int HUFFMAN_TABLES = 0xc4;
  private static final int START_OF_SCAN = 0xda;
  private static final int JFIF = 0xe0;
  private static final int EXIF = 0xe1;
  private static final int ADOBE = 0xee;
  private static final int NO_TRANSFORM = 0;
  private static final byte[] PLAIN_JFIF =
      HexFormat.of().parseHex("ffe000104a46494600010100000100010000");
  private static final byte[] END_OF_IMAGE = {(byte) 0xff, (byte) 0xd9};

  private final List<ByteBuffer> imageSegments = new ArrayList<>();
  private final Header header;
  private final int components;
  private final boolean lumaChroma;
  private ByteBuffer frame = ByteBuffer.allocate(0);
  private boolean hasHuffmanTables;
  private boolean hasJfif;
  private int adobeTransform = -1;
  private long orientation;

  JpegDecoder(ByteBuffer file) throws FormatException {
    readSegments(file);
    if (frame.limit() < 9) {
      throw FormatException.damaged("it has no JPEG frame header");
    }
    components = frame.get(5);
    if (frame.get(0) != 8 || (components != 1 && components != 3 && components != 4)) {
      throw FormatException.unsupported(
          "JPEG with %s channels of %s bits".formatted(components, frame.get(0)), "save it as PNG");
    }
    header =
        Header.of(frame.getChar(3), frame.getChar(1), components == 4 ? 7 : components)
            .withOrientation(orientation);
    // Each block of 8 x 8 pixels takes at least a bit.
    Bytes.require(file, 0, header.pixels() / 512);
    boolean namedRgb = frame.get(6) == 'R';
    lumaChroma =
        components == 4
            ? adobeTransform > NO_TRANSFORM
            : hasJfif || adobeTransform > NO_TRANSFORM || (adobeTransform < 0 && !namedRgb);
  }

  private void readSegments(ByteBuffer file) throws FormatException {
    imageSegments.add(file.slice(0, 2));
    for (int at = 2; ; ) {
      Bytes.require(file, at, 4);
      int marker = Byte.toUnsignedInt(file.get(at + 1));
      if (file.get(at) != (byte) 0xff || marker == 0xff || marker == 0) {
        at++;
      } else if (marker == START_OF_SCAN) {
        imageSegments.add(file.slice(at, file.limit() - at));
        return;
      } else {
        ByteBuffer data = Bytes.slice(file, at + 4L, file.getChar(at + 2) - 2L);
        note(marker, data);
        if (marker < JFIF) {
          imageSegments.add(file.slice(at, data.limit() + 4));
        }
        at += data.limit() + 4;
      }
    }
  }

  private void note(int marker, ByteBuffer data) throws FormatException {
    String label = Bytes.text(data, 0, Math.min(data.limit(), 5));
    if (marker == HUFFMAN_TABLES) {
      hasHuffmanTables = true;
    } else if (marker >= 0xc0 && marker <= 0xc2 && frame.limit() == 0) {
      frame = data;
    } else if (marker >= 0xc0 && marker <= 0xcf) {
      throw FormatException.unsupported(
          "lossless, hierarchical or arithmetic JPEG coding", "save it as PNG or as ordinary JPEG");
    } else if (marker == JFIF && label.equals("JFIF\0")) {
      hasJfif = true;
    } else if (marker == EXIF && label.equals("Exif\0") && data.limit() > 6 && orientation == 0) {
      orientation = TiffDirectory.exifOrientation(data.slice(6, data.limit() - 6));
    } else if (marker == ADOBE && label.equals("Adobe") && data.limit() >= 12) {
      adobeTransform = Byte.toUnsignedInt(data.get(11));
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Pixels decode() throws FormatException {
    ByteBuffer scans = imageSegments.get(imageSegments.size() - 1);
    boolean lacksEnd = JpegScans.lackOnlyTheEnd(scans, components);
    // libjpeg converts the usual colours faster, if it is told plainly that they are those.
    boolean usual = components == 3 && lumaChroma;
    List<ByteBuffer> parts = new ArrayList<>(imageSegments);
    if (usual) {
      parts.add(1, ByteBuffer.wrap(PLAIN_JFIF));
    }
    if (lacksEnd) {
      parts.add(ByteBuffer.wrap(END_OF_IMAGE));
    }
    ByteBuffer bare = ByteBuffer.allocate(parts.stream().mapToInt(ByteBuffer::limit).sum());
    parts.forEach(part -> bare.put(part.duplicate()));
    byte[] samples = ImageReaders.read("JPEG", bare, usual ? this::readRgb : this::readComponents);
    if (components == 4 && lumaChroma) {
      lumaChromaToRgb(samples);
    }
    if (components < 4) {
      return Pixels.of(header, components, samples);
    }
    // JPEG stores inks inverted, except that YCCK's colours come out as plain ink.
    for (int i = 0; i < samples.length; i++) {
      samples[i] = lumaChroma && i % 4 < 3 ? samples[i] : (byte) ~samples[i];
    }
    return Pixels.of(header, 4, samples).inksToRgb();
  }

  /** Into the order of libjpeg's own rows, which the reader then copies whole. */
  private byte[] readRgb(ImageReader reader) throws IOException {
    requireSize(reader.getWidth(0) == header.width() && reader.getHeight(0) == header.height());
    BufferedImage image =
        ImageTypeSpecifier.createInterleaved(
                ColorSpace.getInstance(ColorSpace.CS_sRGB),
                new int[] {0, 1, 2},
                DataBuffer.TYPE_BYTE,
                false,
                false)
            .createBufferedImage(header.width(), header.height());
    JPEGImageReadParam settings = tables();
    settings.setDestination(image);
    return ((DataBufferByte) reader.read(0, settings).getRaster().getDataBuffer()).getData();
  }

  private byte[] readComponents(ImageReader reader) throws IOException {
    byte[] samples = ((DataBufferByte) reader.readRaster(0, tables()).getDataBuffer()).getData();
    requireSize(samples.length == header.pixels() * components);
    return samples;
  }

  private static void requireSize(boolean agreed) throws FormatException {
    if (!agreed) {
      throw FormatException.damaged("its JPEG headers disagree");
    }
  }

  private JPEGImageReadParam tables() {
    JPEGImageReadParam tables = new JPEGImageReadParam();
    if (!hasHuffmanTables) {
      // Motion JPEG frames leave out the standard tables.
      tables.setDecodeTables(
          new JPEGQTable[] {JPEGQTable.K1Luminance, JPEGQTable.K2Chrominance},
          new JPEGHuffmanTable[] {
            JPEGHuffmanTable.StdDCLuminance, JPEGHuffmanTable.StdDCChrominance
          },
          new JPEGHuffmanTable[] {
            JPEGHuffmanTable.StdACLuminance, JPEGHuffmanTable.StdACChrominance
          });
    }
    return tables;
  }

  /** The JFIF equations, with 16 bits of fraction. */
  private void lumaChromaToRgb(byte[] samples) {
    for (int i = 0; i < samples.length; i += components) {
      int luma = (samples[i] & 0xff) << 16 | 0x8000;
      int blue = (samples[i + 1] & 0xff) - 128;
      int red = (samples[i + 2] & 0xff) - 128;
      samples[i] = level(luma + 91881 * red);
      samples[i + 1] = level(luma - 22554 * blue - 46802 * red);
      samples[i + 2] = level(luma + 116130 * blue);
    }
  }

  private static byte level(int fixedPoint) {
    return (byte) Math.max(0, Math.min(255, fixedPoint >> 16));
  }
}
