package io.amrcv.samples.cli;

import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.samples.io.Measure;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Which regions to keep, and how to report them. */
final class RegionOptions {
  private static final Pattern CONDITION =
      Pattern.compile("\\s*([\\w-]+)\\s*([<>!=]=|[<>=])\\s*(\\S+)\\s*");

  enum Format {
    CSV,
    COCO
  }

  record Condition(Measure measure, DoublePredicate holds) {}

  @Option(
      names = "--drop-border",
      description = "Give label 0 to regions that touch the image's edge or the mask's.")
  boolean dropBorder;

  @Option(names = "--fill-holes", description = "Let each object take whatever it encloses.")
  boolean fillHoles;

  @Option(
      names = "--keep",
      paramLabel = "TEST",
      split = ",",
      converter = ConditionConverter.class,
      description = "Give label 0 to regions that fail a test, such as 'area>=50,solidity>0.9'.")
  List<Condition> conditions = new ArrayList<>();

  @Option(names = "--measure", description = "Report each region's size, place, shape and colour.")
  boolean measure;

  @Option(
      names = "--outlines",
      description = "As --measure, with each region's outlines in the JSON.")
  boolean outlines;

  @Option(
      names = "--measure-as",
      paramLabel = "FORMAT",
      split = ",",
      description =
          "Write the measures as csv (NAME.regions.csv) or, for images, coco (NAME.coco.json).")
  Set<Format> formats = EnumSet.noneOf(Format.class);

  static final class ConditionConverter implements ITypeConverter<Condition> {
    @Override
    public Condition convert(String text) {
      Matcher parts = CONDITION.matcher(text);
      if (!parts.matches()
          || !parts.group(3).matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
        throw new TypeConversionException(
            "'" + text + "' is not a test such as area>=50; quote it for the shell");
      }
      Measure measure =
          Stream.of(Measure.values())
              .filter(known -> known.key().equalsIgnoreCase(parts.group(1).replace('-', '_')))
              .findFirst()
              .orElseThrow(
                  () ->
                      new TypeConversionException(
                          "'"
                              + parts.group(1)
                              + "' is none of "
                              + Stream.of(Measure.values()).map(Measure::key).toList()));
      double limit = Double.parseDouble(parts.group(3));
      return new Condition(
          measure,
          switch (parts.group(2)) {
            case "<" -> value -> value < limit;
            case "<=" -> value -> value <= limit;
            case ">" -> value -> value > limit;
            case ">=" -> value -> value >= limit;
            case "!=" -> value -> value != limit;
            default -> value -> value == limit;
          });
    }
  }

  boolean wantsJson() {
    return measure || outlines;
  }

  /**
   * Fills and drops regions in a segmenter's labels, and returns those that are left, if anything
   * asks for them. Holes are filled first, so that the tests see whole objects.
   */
  Optional<Regions> choose(Mat labels, Mat image) {
    boolean drops = dropBorder || !conditions.isEmpty();
    if (fillHoles) {
      Regions.of(labels, null, labels).fillHoles(labels);
    } else if (!drops && !wantsJson() && formats.isEmpty()) {
      return Optional.empty();
    }
    Regions kept =
        Regions.of(labels, image, labels).where(region -> passes(region, image.channels() == 1));
    if (drops) {
      kept.toLabels(labels);
    }
    return Optional.of(kept);
  }

  private boolean passes(Region region, boolean grey) {
    return !(dropBorder && region.touchesBorder())
        && conditions.stream()
            .allMatch(test -> test.holds.test(test.measure.of(region, grey).doubleValue()));
  }
}
