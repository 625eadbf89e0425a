package io.amrcv.io.exports;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.amrcv.amr.measure.internal.Column;
import io.amrcv.amr.measure.internal.Measure;
import io.amrcv.amr.region.Region;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.opencv.core.Point;

/** Region measurements as JSON. */
final class RegionJson {
  static final JsonFactory ASCII =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private RegionJson() {}

  interface Content {
    void writeTo(JsonGenerator out) throws IOException;
  }

  /** The text is ASCII, so that no locale can harm it. */
  static String text(Content content) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = ASCII.createGenerator(text)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  static void write(Measured measured, boolean withOutlines, JsonGenerator out) throws IOException {
    out.writeStartArray();
    for (Region region : measured.regions().all()) {
      out.writeStartObject();
      measures(measured, region, out);
      if (withOutlines) {
        field("outlines", corners(measured.regions().outlines(region.label()).stream()), out);
        field(
            "hole_outlines",
            corners(region.polygons(0).stream().flatMap(part -> part.holes().stream())),
            out);
      }
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  /** Colours are in the image's units. */
  static void measures(Measured measured, Region region, JsonGenerator out) throws IOException {
    BiFunction<Measure, Measure, List<Number>> span =
        (first, last) ->
            EnumSet.range(first, last).stream().map(one -> one.of(region, measured.grey)).toList();
    field("label", region.label(), out);
    field("area", region.area(), out);
    field("box", span.apply(Measure.X, Measure.HEIGHT), out);
    field("centroid", span.apply(Measure.CENTROID_X, Measure.CENTROID_Y), out);
    field("rgb", span.apply(Measure.RED, Measure.BLUE), out);
    for (Measure measure : EnumSet.range(Measure.PERIMETER, Measure.HOLES)) {
      field(measure.key(), measure.of(region, measured.grey), out);
    }
    field("rotated_box", span.apply(Measure.ROTATED_X, Measure.ROTATED_ANGLE), out);
    field("touches_border", region.touchesBorder(), out);
    Optional<Double> confidence = measured.confidence(region);
    if (confidence.isPresent()) {
      field("confidence", confidence.get(), out);
    }
    Optional<ObjectClass> kind = measured.classes.of(region);
    if (kind.isPresent()) {
      field("class", kind.get().name(), out);
    }
    Optional<Integer> parent = measured.parent(region);
    if (parent.isPresent()) {
      field("parent", parent.get(), out);
    }
    List<Number> metres = measured.inMetres(region).orElse(List.of());
    if (!metres.isEmpty()) {
      out.writeObjectFieldStart("metres");
      field("centroid", metres.subList(0, 3), out);
      field("extent", metres.subList(3, 6), out);
      field("elevation", metres.get(6), out);
      field("plane", metres.subList(7, 11), out);
      field("plane_error", metres.get(11), out);
      field("support", metres.get(12).equals(1), out);
      out.writeEndObject();
    }
    for (Column column : measured.columns.last) {
      field(column.name, column.value.apply(region), out);
    }
  }

  /** Takes a string, a number, a boolean, or a list of these. */
  static void field(String name, Object value, JsonGenerator out) throws IOException {
    out.writeFieldName(name);
    value(value, out);
  }

  private static void value(Object value, JsonGenerator out) throws IOException {
    if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object element : list) {
        value(element, out);
      }
      out.writeEndArray();
    } else {
      out.writeObject(value);
    }
  }

  private static List<List<List<Integer>>> corners(Stream<List<Point>> outlines) {
    return outlines
        .map(
            outline ->
                outline.stream().map(point -> List.of((int) point.x, (int) point.y)).toList())
        .toList();
  }
}
