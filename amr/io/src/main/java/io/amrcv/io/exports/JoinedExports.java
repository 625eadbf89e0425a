package io.amrcv.io.exports;

import static io.amrcv.io.exports.RegionJson.field;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.io.internal.TextFiles;
import io.amrcv.opencv.internal.WholeFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Joins the files that {@link Measured} wrote for many images into one. Each method takes those
 * files by the names that their images are to have, keeps the map's order, and holds one file in
 * memory at a time.
 *
 * <pre>{@code
 * Map<String, Path> tables = new TreeMap<>(Map.of("a.png", Path.of("a.regions.csv")));
 * OutputFiles.write(Path.of("all.regions.csv"), JoinedExports.csv(tables));
 * }</pre>
 */
public final class JoinedExports {
  private static final CSVFormat LINES = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  private JoinedExports() {}

  /** Returns one table with every column of any image, blank where an image lacks it. */
  public static OutputFiles.Content csv(Map<String, Path> tables) {
    return out -> {
      try {
        joinTables(tables, new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
      } catch (UncheckedIOException e) {
        throw new IOException("an image's table is damaged", e);
      }
    };
  }

  private static void joinTables(Map<String, Path> tables, Writer out) throws IOException {
    Set<String> columns = new LinkedHashSet<>(List.of("image"));
    for (Path file : tables.values()) {
      try (CSVParser table = open(file)) {
        columns.addAll(table.getHeaderNames());
      }
    }
    LINES.printRecord(out, columns.toArray());
    for (var image : tables.entrySet()) {
      Object name = Measured.asText(image.getKey());
      try (CSVParser table = open(image.getValue())) {
        Map<String, Integer> header = table.getHeaderMap();
        int[] places =
            columns.stream().mapToInt(column -> header.getOrDefault(column, -1)).toArray();
        for (CSVRecord row : table) {
          printRow(name, row, places, out);
        }
      }
    }
    out.flush();
  }

  private static void printRow(Object image, CSVRecord row, int[] places, Writer out)
      throws IOException {
    StringBuilder line = new StringBuilder();
    LINES.print(image, line, true);
    for (int column = 1; column < places.length; column++) {
      LINES.print(row.isSet(places[column]) ? row.get(places[column]) : "", line, false);
    }
    out.append(line.append('\n'));
  }

  private static CSVParser open(Path table) throws IOException {
    return CSVParser.parse(
        Files.newBufferedReader(table), CSVFormat.DEFAULT.builder().setHeader().get());
  }

  /**
   * Returns one COCO data set, whose images and annotations are each numbered from 1. A category
   * keeps its id, unless an earlier image gave that to another name.
   */
  public static OutputFiles.Content coco(Map<String, Path> sets) {
    return out -> joinSets(sets, out);
  }

  private static void joinSets(Map<String, Path> sets, OutputStream file) throws IOException {
    List<JsonNode> images = new ArrayList<>();
    Categories categories = new Categories();
    long annotations = 0;
    try (JsonGenerator out =
        RegionJson.ASCII.createGenerator(file).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      out.setCodec(TextFiles.JSON);
      CocoWriter.start(out);
      out.writeArrayFieldStart("annotations");
      for (var image : sets.entrySet()) {
        JsonNode set = read(image.getValue());
        int id = images.size() + 1;
        images.add(set.withObject("/images/0").put("id", id).put("file_name", image.getKey()));
        Map<Integer, Integer> ids = categories.add(set.path("categories"));
        for (JsonNode annotation : set.path("annotations")) {
          out.writeTree(
              ((ObjectNode) annotation)
                  .put("id", ++annotations)
                  .put("image_id", id)
                  .put("category_id", ids.get(annotation.path("category_id").asInt())));
        }
      }
      out.writeEndArray();
      field("images", images, out);
      CocoWriter.categories(List.copyOf(categories.byId.values()), out);
      out.writeEndObject();
      out.writeRaw('\n');
    }
  }

  private static JsonNode read(Path file) throws IOException {
    try {
      JsonNode set = TextFiles.json(file);
      if (set.path("images").size() != 1
          || !set.at("/images/0").isObject()
          || !set.path("annotations").valueStream().allMatch(JsonNode::isObject)) {
        throw new IOException("it is not the COCO file of one image");
      }
      return set;
    } catch (IOException e) {
      throw new IOException(UserPaths.text(file) + ": " + WholeFile.reason(e), e);
    }
  }

  private static final class Categories {
    final NavigableMap<Integer, ObjectClass> byId = new TreeMap<>();
    private final Map<ObjectClass, Integer> joinedIds = new LinkedHashMap<>();

    /** Returns the joined id for each id of one image. */
    Map<Integer, Integer> add(JsonNode categories) {
      Map<Integer, Integer> ids = new HashMap<>();
      for (JsonNode category : categories) {
        ObjectClass own =
            new ObjectClass(category.path("id").asInt(), category.path("name").asText());
        int id =
            joinedIds.computeIfAbsent(
                own, unseen -> byId.containsKey(own.id()) ? byId.lastKey() + 1 : own.id());
        byId.put(id, new ObjectClass(id, own.name()));
        ids.put(own.id(), id);
      }
      return ids;
    }
  }
}
