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
        row.append(column.value.apply(region));
      }
    }
    return row.toString();
  }
}
