package io.amrcv.amr.pipeline;

import io.amrcv.amr.internal.Amount;
import io.amrcv.amr.measure.internal.Column;
import io.amrcv.amr.measure.internal.Measure;
import io.amrcv.amr.region.Region;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tests on a region's measures, such as "area>=50um2,solidity>0.9". */
final class Conditions {
  private static final Pattern CONDITION =
      Pattern.compile(
          "\\s*([\\w-]+)\\s*([<>!=]=|[<>=])\\s*([-+]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][-+]?\\d+)?)"
              + "\\s*(\\p{L}?[mM](?:\\^?2|²)?)?\\s*");
  private static final Pattern MEAN = Pattern.compile("mean_([1-9]\\d{0,2})");

  private final List<Predicate<Region>> tests = new ArrayList<>();

  /** These count only the neighbours that pass the other tests, so never a dropped background. */
  private final List<Predicate<Region>> ofNeighbours = new ArrayList<>();

  private final boolean grey;
  private final Optional<PixelSize> statedSize;

  /** With {@code grey}, colours are the first channel. */
  Conditions(boolean grey, Optional<PixelSize> statedSize) {
    this.grey = grey;
    this.statedSize = statedSize;
  }

  Conditions and(String text) {
    Stream.of(text.split(",", -1)).forEach(this::add);
    return this;
  }

  Optional<Predicate<Region>> all() {
    return Stream.concat(tests.stream(), ofNeighbours.stream()).reduce(Predicate::and);
  }

  private void add(String text) {
    Matcher parts = CONDITION.matcher(text);
    Checks.that(
        parts.matches(), "'%s' is not a test such as area>=50; quote it for the shell", text);
    String name = parts.group(1).replace('-', '_').toLowerCase(Locale.ROOT);
    Column column =
        parts.group(4) == null ? column(name, text) : inUnit(name, parts.group(4), text);
    String relation = parts.group(2).replace("!=", "<>");
    double limit = Double.parseDouble(parts.group(3));
    (name.equals(Column.NEIGHBOURS) ? ofNeighbours : tests)
        .add(
            region -> {
              double value = column.value.apply(region).doubleValue();
              return relation.contains(value < limit ? "<" : value > limit ? ">" : "=");
            });
  }

  private Column column(String name, String text) {
    Matcher mean = MEAN.matcher(name);
    if (mean.matches()) {
      return Column.mean(Integer.parseInt(mean.group(1)));
    }
    if (name.equals(Column.NEIGHBOURS)) {
      return Column.neighbours(other -> tests.stream().allMatch(test -> test.test(other)));
    }
    for (Measure measure : Measure.values()) {
      if (measure.key().equals(name)) {
        return Column.of(measure, grey);
      }
      for (LengthUnit unit : LengthUnit.values()) {
        if (measure.power() > 0 && measure.key(unit).equals(name)) {
          return real(measure, unit, text);
        }
      }
    }
    throw new IllegalArgumentException(
        Stream.of(Measure.values())
            .map(Measure::key)
            .collect(
                Collectors.joining(", ", "'" + name + "' is none of [", ", neighbours, mean_1]")));
  }

  private Column inUnit(String name, String symbol, String text) {
    Measure measure =
        Stream.of(Measure.values())
            .filter(own -> own.power() > 0 && own.key().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "'" + text + "' has a unit, which only a length or area in pixels takes"));
    String length = symbol.replaceAll("[\\^2²]", "");
    Checks.that(
        length.equals(symbol) == (measure.power() == Amount.LENGTH),
        "'%s' needs a unit such as %s",
        text,
        measure.power() == Amount.AREA ? "um2" : "um");
    return real(measure, LengthUnit.parse(length), text);
  }

  private Column real(Measure measure, LengthUnit unit, String text) {
    String name = "'" + text.trim() + "'";
    return Column.real(
        measure,
        unit,
        region -> statedSize.orElseGet(() -> Amount.required(region.pixelSize(), name)));
  }
}
