package io.amrcv.edges.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Portable;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Tells a model's format by its content, and reads it. */
public final class ModelReader {
  private ModelReader() {}

  public static Trees read(String name, InputStream stream) throws IOException {
    try {
      // The caller's stream stays open when the inflater is freed.
      InputStream in =
          new BufferedInputStream(stream, 1 << 16) {
            @Override
            public void close() {}
          };
      byte[] head = peek(in);
      Checks.that(head.length > 0, "it is empty");
      if (head.length > 1 && head[0] == 0x1F && head[1] == (byte) 0x8B) {
        try (InputStream unzipped = new BufferedInputStream(new GZIPInputStream(in, 1 << 16))) {
          return readPlain(unzipped);
        }
      }
      return readPlain(in);
    } catch (EOFException e) {
      throw refusal(name, "it is truncated", e);
    } catch (ZipException e) {
      throw refusal(name, "its compressed data is corrupt", e);
    } catch (IllegalArgumentException e) {
      throw refusal(name, e.getMessage(), e);
    }
  }

  private static IOException refusal(String name, @Nullable String reason, Exception cause) {
    return new IOException(name + " is not a usable edge model: " + reason, cause);
  }

  private static Trees readPlain(InputStream in) throws IOException {
    byte[] head = peek(in);
    if (CompactFormat.recognises(head)) {
      return CompactFormat.read(in);
    }
    String start = new String(head, ISO_8859_1);
    Checks.that(
        !start.startsWith("MATLAB"),
        "it is a MATLAB file, such as the toolbox's modelBsds.mat; use OpenCV's model.yml.gz, which"
            + " is converted from it");
    boolean wide = start.startsWith("\377\376") || start.startsWith("\376\377");
    Checks.that(
        wide || start.chars().allMatch(c -> c >= ' ' || Character.isWhitespace(c)),
        "it is neither in OpenCV's YAML format nor in ours");
    return OpenCvReader.read(new InputStreamReader(in, wide ? StandardCharsets.UTF_16 : UTF_8));
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(16);
    byte[] head = Portable.read(in, 16);
    in.reset();
    return head;
  }
}
