package io.amrcv.io.exports;

import io.amrcv.amr.measure.internal.Column;
import io.amrcv.amr.measure.internal.Measure;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.PixelSize;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A table's measures: those that come first, and those after the depth's and the confidence. */
final class Columns {
  private static final Set<Measure> FIRST = EnumSet.range(Measure.AREA, Measure.TOUCHES_BORDER);
  private static final long MILLION = 1_000_000;

  final List<Column> first;
  final List<Column> last = new ArrayList<>();

  Columns(Regions regions, boolean grey, boolean withDepth) {
    first = FIRST.stream().map(measure -> Column.of(measure, grey)).toList();
    for (Measure measure : EnumSet.range(Measure.FERET_MAX, Measure.CIRCULARITY)) {
      last.add(Column.of(measure, grey));
    }
    last.add(Column.neighbours(other -> regions.contains(other.label())));
    for (int band = 1; band <= regions.bandCount(); band++) {
      last.add(Column.mean(band));
    }
    regions.pixelSize().ifPresent(size -> addReal(size, withDepth));
  }

  private void addReal(PixelSize size, boolean withDepth) {
    // Names such as width_m are those of the depth's columns.
    LengthUnit unit =
        withDepth && size.unit() == LengthUnit.METRE ? LengthUnit.MILLIMETRE : size.unit();
    for (Measure measure : Measure.values()) {
      if (measure.power() > 0) {
        last.add(Column.real(measure, unit, region -> size));
      }
    }
  }

  /** Returns the last columns in another table's order, with NaN for those that these lack. */
  List<Column> lastAsIn(Columns other) {
    Map<String, Column> own = last.stream().collect(Collectors.toMap(one -> one.name, one -> one));
    return other.last.stream().map(one -> own.getOrDefault(one.name, Column.ABSENT)).toList();
  }

  /** Each name follows a comma. */
  static String names(List<Column> columns) {
    return columns.stream().map(column -> "," + column.name).collect(Collectors.joining());
  }

  /** Each cell follows a comma. */
  static String cells(List<Column> columns, Region region) {
    StringBuilder row = new StringBuilder(8 * columns.size());
    for (Column column : columns) {
      row.append(',');
      if (!column.equals(Column.ABSENT)) {
        append(column.value.apply(region), row);
      }
    }
    return row.toString();
  }

  /** Writes what {@code toString} would, which for a double costs as much as measuring it. */
  private static void append(Number number, StringBuilder row) {
    double value = number.doubleValue();
    long millionths = Math.round(value * MILLION);
    if (!(number instanceof Double && value >= 1e-3 && value < 1e7 && millionths / 1e6 == value)) {
      row.append(number);
      return;
    }
    int point = row.append(millionths / MILLION).length();
    row.append(MILLION + millionths % MILLION).setCharAt(point, '.');
    while (row.length() > point + 2 && row.charAt(row.length() - 1) == '0') {
      row.setLength(row.length() - 1);
    }
  }
}
