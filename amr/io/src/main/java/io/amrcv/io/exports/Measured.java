package io.amrcv.io.exports;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.depth.Plane;
import io.amrcv.amr.depth.Solid;
import io.amrcv.amr.depth.Solids;
import io.amrcv.amr.measure.internal.Column;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.Encoded;
import io.amrcv.io.MapPosition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.opencv.core.Mat;
import org.opencv.core.Point3;

/**
 * One image's regions with all their measures, to be written as CSV, JSON, COCO, GeoJSON, YOLO's
 * polygons or ImageJ's ROIs. An instance is immutable.
 *
 * <pre>{@code
 * Measured measured = Measured.of(Regions.of(labels, image), image);
 * measured.csv("photo.png").write(Path.of("photo.regions.csv"));
 * measured.coco("photo.png", labels).write(Path.of("photo.coco.json"));
 * }</pre>
 */
public final class Measured {
  /** The columns of the measures in metres, in the order of {@link #inMetres}. */
  private static final String METRIC =
      ",x_m,y_m,z_m,length_m,width_m,height_m,elevation_m,plane_x,plane_y,plane_z,plane_distance_m,plane_error_m,support";

  private final Regions regions;
  final boolean grey;
  private final Optional<Solids> solids;

  /** By label, if the table has that column. */
  private final Optional<Map<Integer, Double>> confidences;

  /** By label, if the table has that column. */
  private final Optional<Map<Integer, Integer>> parents;

  final Classes classes;
  final Columns columns;

  private Measured(
      Regions regions,
      boolean grey,
      Optional<Solids> solids,
      Optional<Map<Integer, Double>> confidences,
      Classes classes,
      Optional<Map<Integer, Integer>> parents) {
    this.parents = parents;
    this.classes = classes;
    this.confidences = confidences;
    this.regions = regions;
    this.grey = grey;
    this.solids = solids;
    columns = new Columns(regions, grey, solids.isPresent());
  }

  /** Takes regions, and the grey or BGR image that they were measured on. */
  public static Measured of(Regions regions, Mat image) {
    return new Measured(
        regions,
        image.channels() == 1,
        Optional.empty(),
        Optional.empty(),
        Classes.NONE,
        Optional.empty());
  }

  /**
   * Measures a result of any labeller on its grey or BGR image, with its real units, confidences
   * and classes.
   */
  public static Measured of(Segmentation result, Mat image) {
    return of(result.regions(image), image).withConfidences(result).withClasses(result);
  }

  /** Adds the measures in metres. */
  public Measured withSolids(Solids measures) {
    return new Measured(regions, grey, Optional.of(measures), confidences, classes, parents);
  }

  /** Adds how sure {@code result} is of each region, as a column and as COCO's score. */
  public Measured withConfidences(Segmentation result) {
    Map<Integer, Double> byLabel = new HashMap<>();
    for (Region region : regions.all()) {
      result
          .confidence(region.label())
          .ifPresent(sure -> byLabel.put(region.label(), Math.round(1e3 * sure) / 1e3));
    }
    return new Measured(regions, grey, solids, Optional.of(byLabel), classes, parents);
  }

  /**
   * Adds each region's class, by its label, to every format. A label may lack a class or a region.
   *
   * @param known further classes of the data set, which COCO lists though no region has them
   */
  public Measured withClasses(Map<Integer, ObjectClass> byLabel, Collection<ObjectClass> known) {
    return new Measured(regions, grey, solids, confidences, new Classes(byLabel, known), parents);
  }

  /** Adds the classes of {@code result}. Each one's id is its place in their list, from 0. */
  public Measured withClasses(Segmentation result) {
    Map<String, ObjectClass> known = new HashMap<>();
    result.classes().forEach(name -> known.put(name, new ObjectClass(known.size(), name)));
    Map<Integer, ObjectClass> byLabel = new HashMap<>();
    for (Region region : regions.all()) {
      result
          .className(region.label())
          .map(known::get)
          .ifPresent(one -> byLabel.put(region.label(), one));
    }
    return withClasses(byLabel, known.values());
  }

  /** Adds each region's parent in {@code result}, to the tables and to JSON. */
  public Measured withParents(Segmentation result) {
    Map<Integer, Integer> byLabel = new HashMap<>();
    for (Region region : regions.all()) {
      result.parent(region.label()).ifPresent(parent -> byLabel.put(region.label(), parent));
    }
    return new Measured(regions, grey, solids, confidences, classes, Optional.of(byLabel));
  }

  Optional<Integer> parent(Region region) {
    return parents.map(byLabel -> byLabel.get(region.label()));
  }

  Optional<Double> confidence(Region region) {
    return confidences.map(byLabel -> byLabel.get(region.label()));
  }

  /** Returns the regions. */
  public Regions regions() {
    return regions;
  }

  /** Returns a table with a row for each region, whose first column holds the image's name. */
  public Encoded csv(String imageName) {
    return Encoded.text(
        ".csv", Stream.concat(Stream.of(csvHeader("image")), csvRows(imageName).stream()).toList());
  }

  /** Returns the first line of a table of many images, with these columns before the measures. */
  public String csvHeader(String... leading) {
    List<String> cells = new ArrayList<>(List.of(leading));
    cells.add("label");
    return CSVFormat.DEFAULT.format(cells.toArray())
        + Columns.names(columns.first)
        + (solids.isPresent() ? METRIC : "")
        + (confidences.isPresent() ? ",confidence" : "")
        + (classes.isEmpty() ? "" : ",class")
        + (parents.isPresent() ? ",parent" : "")
        + Columns.names(columns.last);
  }

  /** Returns a line for each region, with these cells before the measures. */
  public List<String> csvRows(Object... leading) {
    return csvRowsUnder(this, leading);
  }

  /**
   * As {@link #csvRows}, for the header of another image of the same run. A band or a unit that
   * only one of them has is blank or left out.
   */
  public List<String> csvRowsUnder(Measured header, Object... leading) {
    String start =
        leading.length == 0
            ? ""
            : CSVFormat.DEFAULT.format(Stream.of(leading).map(Measured::asText).toArray()) + ",";
    List<Column> last = columns.lastAsIn(header.columns);
    return regions.all().stream()
        .map(region -> start + csvRow(region) + Columns.cells(last, region))
        .toList();
  }

  private String csvRow(Region region) {
    StringBuilder cells =
        new StringBuilder().append(region.label()).append(Columns.cells(columns.first, region));
    Optional<List<Number>> metres = inMetres(region);
    metres.ifPresent(values -> values.forEach(value -> cells.append(',').append(value)));
    String blanks = solids.isPresent() && metres.isEmpty() ? METRIC.replaceAll("\\w", "") : "";
    String sure =
        confidences.isPresent() ? "," + confidence(region).map(String::valueOf).orElse("") : "";
    String parent = parents.isPresent() ? "," + parent(region).map(String::valueOf).orElse("") : "";
    return cells + blanks + sure + classCell(region) + parent;
  }

  private String classCell(Region region) {
    return classes.isEmpty()
        ? ""
        : ","
            + classes
                .of(region)
                .map(one -> CSVFormat.DEFAULT.format(asText(one.name())))
                .orElse("");
  }

  /** A spreadsheet would run text that starts like a formula. */
  static Object asText(Object cell) {
    boolean formula = cell instanceof String text && text.matches("(?s)(\\s*[-=+@]|[\t\r]).*");
    return formula ? "'" + cell : cell;
  }

  /** Returns a JSON array in ASCII, with an object for each region. */
  public String json(boolean withOutlines) {
    return RegionJson.text(out -> RegionJson.write(this, withOutlines, out));
  }

  /** Returns a COCO data set of the one image. It takes the regions' CV_32SC1 labels. */
  public Encoded coco(String imageName, Mat labels) {
    return Encoded.text(
        ".json", List.of(RegionJson.text(out -> CocoWriter.write(imageName, labels, this, out))));
  }

  /** Returns GeoJSON in pixels, as QuPath opens it. It takes the regions' labels. */
  public Encoded geoJson(Mat labels) {
    return geoJson(labels, Optional.empty());
  }

  /** Returns GeoJSON in the coordinates of a map. It takes the regions' labels. */
  public Encoded geoJson(Mat labels, MapPosition position) {
    return geoJson(labels, Optional.of(position));
  }

  private Encoded geoJson(Mat labels, Optional<MapPosition> map) {
    GeoJsonWriter writer = new GeoJsonWriter(this, new Outlines(labels), map);
    return Encoded.text(".geojson", List.of(RegionJson.text(writer::write)));
  }

  /** Returns YOLO's polygons, in class 0 if there are no classes. It takes the regions' labels. */
  public Encoded yolo(Mat labels) {
    return new Encoded(".txt", YoloWriter.text(this, new Outlines(labels)).getBytes(US_ASCII));
  }

  /** Returns a zip for ImageJ's ROI Manager. It takes the regions' labels. */
  public Encoded rois(Mat labels) {
    return new Encoded(".zip", RoiWriter.zip(this, new Outlines(labels)));
  }

  /** Returns the values to a tenth of a millimetre, or nothing for a region without depth. */
  Optional<List<Number>> inMetres(Region region) {
    return solids.flatMap(all -> all.get(region.label())).map(Measured::values);
  }

  private static List<Number> values(Solid solid) {
    Point3 centre = solid.centroid();
    Plane plane = solid.plane();
    Point3 normal = plane.normal();
    DoubleStream box =
        DoubleStream.of(
            centre.x, centre.y, centre.z, solid.length(), solid.width(), solid.height());
    DoubleStream lie =
        DoubleStream.of(
            solid.elevation(), normal.x, normal.y, normal.z, plane.distance(), plane.error());
    Stream<Number> lengths =
        DoubleStream.concat(box, lie).mapToObj(value -> Math.round(1e4 * value) / 1e4);
    return Stream.concat(lengths, Stream.of(solid.isSupport() ? 1 : 0)).toList();
  }
}
