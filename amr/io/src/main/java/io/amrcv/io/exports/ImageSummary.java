package io.amrcv.io.exports;

import io.amrcv.amr.CountRange;
import io.amrcv.amr.measure.internal.Measure;
import io.amrcv.amr.region.Region;
import io.amrcv.io.UserPaths;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.Warning;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * What a {@link BatchSummary} tells of one image. An instance is immutable, and holds no pixels but
 * its thumbnail's.
 *
 * <pre>{@code
 * ImageSummary summary = ImageSummary.of("photo.png", Measured.of(Regions.of(labels, image), image));
 * }</pre>
 */
public final class ImageSummary {
  /** Real areas are in {@code unit} squared, and there are none without one. */
  record Areas(List<Double> pixels, List<Double> real, Optional<LengthUnit> unit, int atBorder) {}

  final String name;
  final Areas areas;
  final List<Warning> warnings;
  final Optional<Thumbnail> thumbnail;
  final Optional<String> error;
  final Optional<CountRange> range;

  private ImageSummary(
      String name,
      Areas areas,
      List<Warning> warnings,
      Optional<Thumbnail> thumbnail,
      Optional<String> error,
      Optional<CountRange> range) {
    this.range = range;
    this.name = name;
    this.areas = areas;
    this.warnings = List.copyOf(warnings);
    this.thumbnail = thumbnail;
    this.error = error;
  }

  private static ImageSummary of(String name, Areas areas, Optional<String> error) {
    return new ImageSummary(name, areas, List.of(), Optional.empty(), error, Optional.empty());
  }

  /** Sums up an image's regions. */
  public static ImageSummary of(String name, Measured measured) {
    List<Region> regions = measured.regions().all();
    Optional<PixelSize> size = measured.regions().pixelSize();
    List<Double> pixels = regions.stream().map(region -> (double) region.area()).toList();
    List<Double> real =
        size.map(own -> pixels.stream().map(area -> area * own.area()).toList()).orElse(List.of());
    int atBorder = (int) regions.stream().filter(Region::touchesBorder).count();
    return of(name, new Areas(pixels, real, size.map(PixelSize::unit), atBorder), Optional.empty());
  }

  /** Stands for an image that could not be measured. */
  public static ImageSummary ofFailure(String name, String error) {
    return of(name, new Areas(List.of(), List.of(), Optional.empty(), 0), Optional.of(error));
  }

  /** Sums up a table that {@link Measured#csv} wrote. */
  public static ImageSummary read(String name, Path table) throws IOException {
    try (CSVParser rows =
        CSVParser.parse(
            Files.newBufferedReader(table), CSVFormat.DEFAULT.builder().setHeader().get())) {
      Optional<LengthUnit> unit =
          Stream.of(LengthUnit.values())
              .filter(own -> rows.getHeaderNames().contains(Measure.AREA.key(own)))
              .findFirst();
      Optional<String> realName = unit.map(Measure.AREA::key);
      List<Double> pixels = new ArrayList<>();
      List<Double> real = new ArrayList<>();
      int atBorder = 0;
      for (CSVRecord row : rows) {
        pixels.add(area(row.get("area")));
        realName.ifPresent(column -> real.add(area(row.get(column))));
        atBorder += row.get("touches_border").equals("1") ? 1 : 0;
      }
      return of(name, new Areas(pixels, real, unit, atBorder), Optional.empty());
    } catch (UncheckedIOException | IllegalArgumentException e) {
      throw new IOException(UserPaths.text(table) + " is not a table of regions", e);
    }
  }

  private static double area(String cell) {
    double area = Double.parseDouble(cell);
    if (!(area > 0 && Double.isFinite(area))) {
      throw new NumberFormatException(cell);
    }
    return area;
  }

  /** Adds what looked doubtful. */
  public ImageSummary withWarnings(List<Warning> doubts) {
    return new ImageSummary(name, areas, doubts, thumbnail, error, range);
  }

  /** Adds the picture that a report shows. */
  public ImageSummary withThumbnail(Thumbnail picture) {
    return new ImageSummary(name, areas, warnings, Optional.of(picture), error, range);
  }

  /** Adds how few and how many objects there may be, as a thorough counter judged it. */
  public ImageSummary withCountRange(CountRange counts) {
    return new ImageSummary(name, areas, warnings, thumbnail, error, Optional.of(counts));
  }

  /** Returns the areas in a unit, or without one in pixels. */
  DoubleStream areasIn(Optional<LengthUnit> unit) {
    double scale = unit.flatMap(to -> areas.unit.map(own -> own.convert(1, to))).orElse(1.0);
    return (unit.isEmpty() ? areas.pixels : areas.real)
        .stream().mapToDouble(area -> area * scale * scale);
  }

  DoubleStream diametersIn(Optional<LengthUnit> unit) {
    return areasIn(unit).map(area -> Math.sqrt(4 * area / Math.PI));
  }

  int count() {
    return areas.pixels.size();
  }
}
