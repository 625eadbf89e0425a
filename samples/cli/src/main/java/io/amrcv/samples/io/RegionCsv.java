package io.amrcv.samples.io;

import io.amrcv.amr.pipeline.internal.Measure;
import io.amrcv.amr.region.Regions;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/**
 * Region measurements as lines of CSV: some leading cells, the label, and every {@link Measure}.
 */
public final class RegionCsv {
  private RegionCsv() {}

  public static String header(String... leading) {
    return line(Stream.of(leading), "label", Stream.of(Measure.values()).map(Measure::key));
  }

  public static List<String> rows(Regions regions, boolean grey, Object... leading) {
    return regions.all().stream()
        .map(
            region ->
                line(
                    Stream.of(leading).map(RegionCsv::inert),
                    region.label(),
                    Stream.of(Measure.values()).map(measure -> measure.of(region, grey))))
        .toList();
  }

  private static String line(Stream<?> leading, Object label, Stream<?> rest) {
    return CSVFormat.DEFAULT.format(
        Stream.of(leading, Stream.of(label), rest).flatMap(cells -> cells).toArray());
  }

  /** A spreadsheet would run text that starts like a formula. */
  private static Object inert(Object cell) {
    return cell instanceof String text && text.matches("(?s)(\\s*[-=+@]|[\t\r]).*")
        ? "'" + text
        : cell;
  }
}
