package io.amrcv.samples.cli.eval;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.amrcv.io.UserPaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads true counts and what a counter said, and scores one against the other. */
final class Counts {
  private Counts() {}

  /** Returns each image's count, from a table with the columns {@code image} and {@code count}. */
  static Map<String, Long> readTable(Path file) throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().setTrim(true).get();
    Map<String, Long> counts = new LinkedHashMap<>();
    try (CSVParser table = CSVParser.parse(text(file), format)) {
      if (!table.getHeaderNames().containsAll(List.of("image", "count"))) {
        throw new IOException("its first line must name the columns 'image' and 'count'");
      }
      for (CSVRecord row : table.getRecords()) {
        if (!row.isSet("image") || !row.isSet("count") || !row.get("count").matches("\\d{1,9}")) {
          throw new IOException("row " + row.getRecordNumber() + " has no whole count");
        }
        if (counts.put(row.get("image"), Long.valueOf(row.get("count"))) != null) {
          throw new IOException(row.get("image") + " has two rows");
        }
      }
      if (counts.isEmpty()) {
        throw new IOException("it has no rows");
      }
    } catch (IOException e) {
      throw new IOException(UserPaths.text(file) + ": " + UserPaths.reason(e), e);
    } catch (UncheckedIOException | IllegalArgumentException e) {
      throw new IOException(UserPaths.text(file) + ": " + e.getMessage(), e);
    }
    return counts;
  }

  /** Returns whether each image had a warning, from the lines of {@code count --json}. */
  static Map<String, Boolean> readWarned(Path file) throws IOException {
    Map<String, Boolean> warned = new HashMap<>();
    ObjectMapper json = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    try {
      for (String text : text(file).lines().toList()) {
        JsonNode line = json.readTree(text);
        if (line.has("input") && line.has("objects")) {
          String name = line.get("input").asText().replaceFirst("(?s).*[/\\\\]", "");
          warned.put(UserPaths.stem(name), !line.path("warnings").isEmpty());
        }
      }
    } catch (JsonProcessingException e) {
      throw new IOException(UserPaths.text(file) + " is not what count --json prints", e);
    } catch (IOException e) {
      throw new IOException(UserPaths.text(file) + ": " + UserPaths.reason(e), e);
    }
    return warned;
  }

  private static String text(Path file) throws IOException {
    return Files.readString(file).replace("\uFEFF", "");
  }

  static ScoreRow score(long count, long truth) {
    return new ScoreRow()
        .put("exact", count == truth)
        .put("right", isRight(count, truth))
        .put(
            "agreement",
            count == truth ? 1 : (double) Math.min(count, truth) / Math.max(count, truth));
  }

  /** Also scores whether the count came with a warning when it needed one, and only then. */
  static ScoreRow score(long count, long truth, boolean warned) {
    boolean farOff = Math.abs(count - truth) > Math.max(1, truth / 4.0);
    return score(count, truth)
        .put("silent", farOff && !warned)
        .put("needless", warned && isRight(count, truth));
  }

  private static boolean isRight(long count, long truth) {
    return 10 * Math.abs(count - truth) <= truth;
  }
}
