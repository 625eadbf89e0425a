package io.amrcv.io.exports;

import static io.amrcv.io.exports.RegionJson.field;

import com.fasterxml.jackson.core.JsonGenerator;
import io.amrcv.amr.region.Region;
import io.amrcv.io.internal.RunLengths;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Runs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/**
 * One image's regions as a COCO data set. Masks are run lengths, which keep holes and are exact.
 */
final class CocoWriter {
  private CocoWriter() {}

  static void write(String fileName, Mat labels, Measured measured, JsonGenerator out)
      throws IOException {
    start(out);
    out.writeArrayFieldStart("images");
    out.writeStartObject();
    field("id", 1, out);
    field("file_name", fileName, out);
    field("width", labels.cols(), out);
    field("height", labels.rows(), out);
    out.writeEndObject();
    out.writeEndArray();
    categories(measured.classes.all(measured.regions().all(), 1), out);
    out.writeArrayFieldStart("annotations");
    Map<Integer, List<Integer>> ends = runEnds(labels);
    for (Region region : measured.regions().all()) {
      Rect box = region.box();
      List<Integer> turns = ends.getOrDefault(region.label(), List.of());
      out.writeStartObject();
      field("id", region.label(), out);
      field("image_id", 1, out);
      field("category_id", measured.classes.orPlain(region, 1).id(), out);
      field("iscrowd", 0, out);
      Optional<Double> confidence = measured.confidence(region);
      if (confidence.isPresent()) {
        field("score", confidence.get(), out);
      }
      field("area", region.area(), out);
      field("bbox", List.of(box.x, box.y, box.width, box.height), out);
      out.writeObjectFieldStart("segmentation");
      field("size", List.of(labels.rows(), labels.cols()), out);
      field("counts", RunLengths.encode(turns, (int) labels.total()), out);
      out.writeEndObject();
      out.writeObjectFieldStart("measures");
      RegionJson.measures(measured, region, out);
      out.writeEndObject();
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeEndObject();
  }

  static void start(JsonGenerator out) throws IOException {
    out.writeStartObject();
    out.writeFieldName("info");
    out.writeRawValue("{\"version\":\"1\",\"description\":\"Regions by AMR for OpenCV\"}");
    field("licenses", List.of(), out);
  }

  static void categories(List<ObjectClass> classes, JsonGenerator out) throws IOException {
    out.writeArrayFieldStart("categories");
    for (ObjectClass one : classes) {
      out.writeStartObject();
      field("id", one.id(), out);
      field("name", one.name(), out);
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  /** Returns, for each label, where its runs start and end, counting down the columns. */
  private static Map<Integer, List<Integer>> runEnds(Mat labels) {
    Map<Integer, List<Integer>> ends = new HashMap<>();
    try (MatScope scope = new MatScope()) {
      int[] values = new MatArrays(scope::newMat).ints(scope.own(labels.t()), new int[0]);
      for (int p = 0; p < labels.total(); ) {
        int end = Runs.end(values, p, (int) labels.total());
        Collections.addAll(ends.computeIfAbsent(values[p], label -> new ArrayList<>()), p, end);
        p = end;
      }
    }
    return ends;
  }
}
