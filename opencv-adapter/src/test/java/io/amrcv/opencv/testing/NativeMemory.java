package io.amrcv.opencv.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads how much memory outside the Java heap is resident. */
public final class NativeMemory {
  private static final Pattern MAPPING = Pattern.compile("([0-9a-f]+)-[0-9a-f]+ .*");

  private NativeMemory() {}

  /** The tests' heap is small enough for the JVM to map it below 4 GB, where malloc never goes. */
  public static long residentKilobytes() throws IOException {
    Path maps = Path.of("/proc/self/smaps");
    Needs.available(Files.exists(maps), "Linux's /proc");
    long total = 0;
    boolean counted = false;
    for (String line : Files.readAllLines(maps, ISO_8859_1)) {
      Matcher mapping = MAPPING.matcher(line);
      if (mapping.matches()) {
        counted = mapping.group(1).length() > 8;
      } else if (counted && line.startsWith("Rss:")) {
        total += Long.parseLong(line.replaceAll("\\D", ""));
      }
    }
    return total;
  }
}
