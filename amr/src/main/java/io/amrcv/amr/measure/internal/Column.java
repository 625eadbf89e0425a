package io.amrcv.amr.measure.internal;

import io.amrcv.amr.region.Region;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.internal.Checks;
import java.util.function.Function;
import java.util.function.Predicate;

/** A named number of each region: a {@link Measure}, or one that depends on the image. */
public final class Column {
  public static final String NEIGHBOURS = "neighbours";

  /** Stands for a column that an image lacks. */
  public static final Column ABSENT = new Column("", region -> Double.NaN);

  public final String name;
  public final Function<Region, Number> value;

  private Column(String name, Function<Region, Number> value) {
    this.name = name;
    this.value = value;
  }

  public static Column of(Measure measure, boolean grey) {
    return new Column(measure.key(), region -> measure.of(region, grey));
  }

  public static Column real(Measure measure, LengthUnit unit, Function<Region, PixelSize> size) {
    return new Column(measure.key(unit), region -> measure.in(region, size.apply(region).in(unit)));
  }

  /** Counts the neighbours that pass the test. */
  public static Column neighbours(Predicate<Region> kept) {
    return new Column(
        NEIGHBOURS,
        region -> {
          int count = 0;
          for (Region other : region.neighbours()) {
            count += kept.test(other) ? 1 : 0;
          }
          return count;
        });
  }

  /** Takes a band counted from 1. */
  public static Column mean(int band) {
    return new Column(
        "mean_" + band,
        region -> {
          double[] means = region.bandMeans();
          Checks.that(
              band <= means.length, "there is no mean_%s; the last band is %s", band, means.length);
          return (float) means[band - 1];
        });
  }
}
