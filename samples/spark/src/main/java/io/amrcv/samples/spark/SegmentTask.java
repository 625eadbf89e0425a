package io.amrcv.samples.spark;

import static io.amrcv.amr.pipeline.Job.COUNT;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.RealSize;
import io.amrcv.amr.region.Region;
import io.amrcv.io.Encoded;
import io.amrcv.io.Pixels;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.opencv.core.CvException;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/** One task: one single-threaded labeller, since Spark runs a task on each core. */
record SegmentTask(SerializableConfiguration hadoop, Path labelFolder, Broadcast<byte[]> pipeline)
    implements FlatMapFunction<Iterator<SegmentTask.Job>, Row> {
  /**
   * A bad file or page is one row, with its image, its page and its error alone. So is a count of
   * 0, with no error.
   */
  static final StructType COLUMNS =
      StructType.fromDDL(
          "image STRING, error STRING, label INT, area INT, x INT, y INT, width INT, height INT,"
              + " centroid_x DOUBLE, centroid_y DOUBLE, red DOUBLE, green DOUBLE, blue DOUBLE, page"
              + " INT, warnings ARRAY<STRING>, objects INT, confidence DOUBLE, feret_max DOUBLE,"
              + " feret_min DOUBLE, equivalent_diameter DOUBLE, smooth_perimeter DOUBLE,"
              + " circularity DOUBLE, neighbours INT, means ARRAY<DOUBLE>, area_um2 DOUBLE,"
              + " feret_max_um DOUBLE, feret_min_um DOUBLE, equivalent_diameter_um DOUBLE,"
              + " smooth_perimeter_um DOUBLE, objects_low INT, objects_high INT");

  record Job(Path image, String name) implements Serializable {}

  @Override
  public Iterator<Row> call(Iterator<Job> jobs) throws IOException {
    OpenCv.load();
    List<Row> rows = new ArrayList<>();
    Pipeline settings = Pipeline.read(new ByteArrayInputStream(pipeline.value()));
    try (Labeller labeller = settings.labeller(1)) {
      while (jobs.hasNext()) {
        rows.addAll(segment(labeller, settings, jobs.next()));
      }
    }
    return rows.iterator();
  }

  private List<Row> segment(Labeller labeller, Pipeline settings, Job job) throws IOException {
    boolean statesNoData = settings.settings().containsKey("no-data");
    boolean counts = settings.job() == COUNT;
    ImageReader stack;
    try (InputStream in = fileSystem(job.image, hadoop).open(job.image)) {
      stack = ImageReader.of(in.readAllBytes());
    } catch (IOException | IllegalArgumentException e) {
      return List.of(failure(job, 0, e));
    }
    List<Row> rows = new ArrayList<>();
    for (int page = 0; page < stack.pageCount(); page++) {
      Encoded labels;
      try (MatScope scope = new MatScope()) {
        ImageReader reader = stack.page(page);
        Capture capture = statesNoData ? reader.pixels(scope).capture() : reader.capture(scope);
        capture =
            settings.pixelSize().or(reader::pixelSize).map(capture::withPixelSize).orElse(capture);
        Mat image = Pixels.shown(capture.image(), scope);
        try (Segmentation result = labeller.segment(capture)) {
          if (result.missingPixels() == image.total()) {
            throw new IOException("every pixel is missing data");
          }
          String[] warnings =
              Stream.concat(reader.warnings().stream(), result.warnings().stream())
                  .map(Warning::message)
                  .toArray(String[]::new);
          labels = ImageWriter.labels(result.labels());
          List<Region> regions = result.regions(image).withCapture(capture).all();
          Object[] shared = cellsOf(job, page);
          shared[COLUMNS.fieldIndex("warnings")] = warnings;
          if (counts) {
            shared[COLUMNS.fieldIndex("objects")] = regions.size();
          }
          result.countRange().ifPresent(own -> put(shared, "objects_low", own.low(), own.high()));
          if (counts && regions.isEmpty()) {
            rows.add(RowFactory.create(shared));
          }
          for (Region region : regions) {
            rows.add(row(shared, region, image.channels() == 1, result.confidence(region.label())));
          }
        }
      } catch (IOException | IllegalArgumentException | CvException e) {
        rows.add(failure(job, page, e));
        continue;
      }
      // A failed write is no fault of the file, so it fails the task and Spark tries again.
      write(labels, job.name + (page == 0 ? "" : ".page" + (page + 1)));
    }
    return rows;
  }

  private static Row row(Object[] shared, Region region, boolean grey, OptionalDouble confidence) {
    Rect box = region.box();
    double[] colour = region.meanColour().val;
    Object[] measures = {
      region.label(),
      region.area(),
      box.x,
      box.y,
      box.width,
      box.height,
      region.centroid().x,
      region.centroid().y,
      colour[grey ? 0 : 2],
      colour[grey ? 0 : 1],
      colour[0]
    };
    Object[] cells = shared.clone();
    put(cells, "label", measures);
    confidence.ifPresent(sure -> cells[COLUMNS.fieldIndex("confidence")] = sure);
    Optional<RealSize> real =
        region.pixelSize().map(size -> region.in(size.in(LengthUnit.MICROMETRE)));
    put(
        cells,
        "feret_max",
        region.feretMax(),
        region.feretMin(),
        region.equivalentDiameter(),
        region.smoothPerimeter(),
        real.map(RealSize::circularity).orElseGet(region::circularity),
        region.neighbours().size(),
        DoubleStream.of(region.bandMeans()).boxed().toArray(Double[]::new));
    real.ifPresent(
        size ->
            put(
                cells,
                "area_um2",
                size.area(),
                size.feretMax(),
                size.feretMin(),
                size.equivalentDiameter(),
                size.smoothPerimeter()));
    return RowFactory.create(cells);
  }

  private static void put(Object[] cells, String firstColumn, Object... values) {
    System.arraycopy(values, 0, cells, COLUMNS.fieldIndex(firstColumn), values.length);
  }

  private static Row failure(Job job, int page, Exception cause) {
    Object[] cells = cellsOf(job, page);
    cells[COLUMNS.fieldIndex("error")] = cause.getMessage();
    return RowFactory.create(cells);
  }

  private static Object[] cellsOf(Job job, int page) {
    Object[] cells = new Object[COLUMNS.size()];
    cells[COLUMNS.fieldIndex("image")] = job.image.getName();
    cells[COLUMNS.fieldIndex("page")] = page + 1;
    return cells;
  }

  private void write(Encoded labels, String name) throws IOException {
    FileSystem files = fileSystem(labelFolder, hadoop);
    Path part = new Path(labelFolder, "." + UUID.randomUUID() + ".part");
    Path file = new Path(labelFolder, "./" + name + ".labels" + labels.extension());
    try {
      try (OutputStream out = files.create(part)) {
        out.write(labels.bytes());
      }
      // HDFS does not rename onto a file that exists.
      if (!files.rename(part, file) && !(files.delete(file, false) && files.rename(part, file))) {
        throw new IOException("cannot write " + file);
      }
    } finally {
      files.delete(part, false);
    }
  }

  /** The raw one neither litters a local folder with checksums nor trips on a colon in a name. */
  static FileSystem fileSystem(Path path, SerializableConfiguration hadoop) throws IOException {
    FileSystem files = path.getFileSystem(hadoop.value());
    return files instanceof LocalFileSystem local ? local.getRaw() : files;
  }
}
