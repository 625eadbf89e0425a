package io.amrcv.samples.benchmarks.scores;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.amrcv.opencv.internal.PartFile;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The data file: a line with the version, and then one of JSON for each measurement. */
final class ScoreFile {
  private static final String VERSION = "{\"version\":1}";
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * One measurement's result.
   *
   * @param commit the commit whose code made the labels
   * @param labels their checksum, where they were written
   * @param note where the figures come from, if not from a run of this program
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Entry(
      String name,
      String commit,
      @Nullable String labels,
      @Nullable String note,
      Map<String, Double> scores) {}

  private final Map<String, Entry> entries = new TreeMap<>();

  /** A missing file has no entries. */
  static ScoreFile read(Path file) throws IOException {
    ScoreFile scores = new ScoreFile();
    List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of(VERSION);
    if (lines.indexOf(VERSION) != 0) {
      throw new IOException(file + " does not start with " + VERSION);
    }
    for (int i = 1; i < lines.size(); i++) {
      try {
        scores.put(JSON.readValue(lines.get(i), Entry.class));
      } catch (JsonProcessingException e) {
        throw new IOException(file + ", line " + (i + 1) + ": " + e.getOriginalMessage(), e);
      }
    }
    return scores;
  }

  void write(Path file) throws IOException {
    StringBuilder text = new StringBuilder(VERSION).append('\n');
    for (Entry entry : entries.values()) {
      text.append(JSON.writeValueAsString(entry)).append('\n');
    }
    try (PartFile part = PartFile.beside(file)) {
      Channels.newOutputStream(part.channel).write(text.toString().getBytes(UTF_8));
      part.commit();
    }
  }

  void put(Entry entry) {
    entries.put(entry.name, entry);
  }

  Optional<Entry> get(String name) {
    return Optional.ofNullable(entries.get(name));
  }

  Collection<Entry> entries() {
    return entries.values();
  }

  /** Returns a measurement's scores, or each score's mean over those of a group that have it. */
  Map<String, Double> means(String group) {
    return entries.values().stream()
        .filter(entry -> (entry.name + "/").startsWith(group + "/"))
        .flatMap(entry -> entry.scores.entrySet().stream())
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey,
                LinkedHashMap::new,
                Collectors.averagingDouble(Map.Entry::getValue)));
  }
}
