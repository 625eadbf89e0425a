package io.amrcv.io.exports;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.SizeDistribution;
import io.amrcv.io.Encoded;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.Warning;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.csv.CSVFormat;

/**
 * The counts and sizes of many images, as a table or a report. Sizes are equivalent diameters, and
 * real ones are in the first unit that any image has.
 *
 * <pre>{@code
 * Measured measured = Measured.of(Regions.of(labels, image), image);
 * BatchSummary batch = BatchSummary.of(List.of(ImageSummary.of("photo.png", measured)));
 * batch.csv().write(Path.of("all.summary.csv"));
 * batch.html(Pipeline.defaults()).write(Path.of("all.report.html"));
 * }</pre>
 */
public final class BatchSummary {
  private static final int DIGITS = 7;

  final List<ImageSummary> images;
  final Optional<LengthUnit> unit;

  private BatchSummary(List<ImageSummary> images) {
    this.images = List.copyOf(images);
    unit = images.stream().flatMap(image -> image.areas.unit().stream()).findFirst();
  }

  /** Keeps the images' order. */
  public static BatchSummary of(List<ImageSummary> images) {
    return new BatchSummary(images);
  }

  /** Returns a table with a row for each image. What is not known is blank. */
  public Encoded csv() {
    String real =
        unit.map(own -> ",total_area_U2,mean_area_U2,d10_U,d50_U,d90_U".replace("U", own.symbol()))
            .orElse("");
    boolean hasRanges = images.stream().anyMatch(image -> image.range.isPresent());
    String range = hasRanges ? ",count_low,count_high" : "";
    List<String> lines = new ArrayList<>();
    lines.add("image,count,total_area,mean_area,d10,d50,d90" + real + ",warnings,error" + range);
    for (ImageSummary image : images) {
      List<Object> cells = new ArrayList<>(List.of(Measured.asText(image.name)));
      cells.add(image.error.isPresent() ? "" : image.count());
      cells.addAll(sizes(image, Optional.empty()));
      if (unit.isPresent()) {
        cells.addAll(sizes(image, unit));
      }
      cells.add(image.warnings.stream().map(Warning::code).collect(Collectors.joining(" ")));
      cells.add(Measured.asText(image.error.orElse("")));
      if (hasRanges) {
        cells.add(image.range.map(own -> String.valueOf(own.low())).orElse(""));
        cells.add(image.range.map(own -> String.valueOf(own.high())).orElse(""));
      }
      lines.add(CSVFormat.DEFAULT.format(cells.toArray()));
    }
    return Encoded.text(".csv", lines);
  }

  private static List<String> sizes(ImageSummary image, Optional<LengthUnit> unit) {
    boolean known = image.error.isEmpty() && (unit.isEmpty() || image.areas.unit().isPresent());
    double total = known ? image.areasIn(unit).sum() : Double.NaN;
    SizeDistribution sizes = SizeDistribution.of(image.diametersIn(unit).toArray());
    List<String> cells = new ArrayList<>(List.of(number(total, unit.isEmpty() ? 10 : DIGITS)));
    DoubleStream.of(
            total / image.count(), sizes.percentile(10), sizes.percentile(50), sizes.percentile(90))
        .forEach(value -> cells.add(number(value, DIGITS)));
    return cells;
  }

  /** Returns so many significant digits without an exponent, or "" for NaN. */
  static String number(double value, int digits) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value)
            .round(new MathContext(digits))
            .stripTrailingZeros()
            .toPlainString()
        : "";
  }

  /** Returns one page that needs no server, script or other file, with the pipeline's settings. */
  public Encoded html(Pipeline pipeline) {
    return Encoded.text(".html", List.of(new ReportPage(this, pipeline).text()));
  }
}
