package io.amrcv.amr.fit.internal;

import io.amrcv.amr.count.internal.LabelledCrowd;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/** A truth, read as objects on a background. */
public final class CrowdTruth {
  /** Fewer zeros than this share are lines between objects, and teach little either way. */
  private static final double LEAST_GROUND = 0.1;

  private static final double WHOLE_VIEW = 0.9;

  /** Whether the zeros were taken for the background, although nobody said so. */
  public final boolean guessedZero;

  /** Whether it has no background, and leaves most pixels unlabelled. */
  public final boolean lacksGround;

  public final int objects;

  /**
   * Makes {@code dst} what a {@link LabelledCrowd} takes. Negative values, and pixels outside
   * {@code valid} unless that is empty, are unlabelled.
   */
  CrowdTruth(Mat labels, Mat valid, OptionalInt stated, Mat dst) {
    try (MatScope scope = new MatScope()) {
      OptionalInt background = stated.isPresent() ? stated : guess(labels, valid);
      LabelIndex index = new LabelIndex(scope);
      index.read("truth", labels, valid);
      int[] areas = index.areas();
      int[] meaning = new int[index.count];
      int next = LabelledCrowd.FIRST_OBJECT;
      long inside = 0;
      long labelled = 0;
      boolean hasGround = false;
      for (int number = 0; number < index.count; number++) {
        if (number != index.outside) {
          int label = index.labels[number];
          boolean isGround = background.equals(OptionalInt.of(label));
          meaning[number] = isGround ? 1 : label > 0 ? next++ : 0;
          hasGround |= isGround;
          inside += areas[number];
          labelled += meaning[number] == 0 ? 0 : areas[number];
        }
      }
      Checks.that(labelled > 0, "the truth is empty: it labels no valid pixel");
      index.write(meaning, dst);
      objects = next - LabelledCrowd.FIRST_OBJECT;
      guessedZero = !stated.isPresent() && background.equals(OptionalInt.of(0));
      lacksGround = !hasGround && 2 * labelled < inside;
    }
  }

  /**
   * A label that surrounds the others is the background. Failing that, a truth whose objects count
   * from 1 has its background in 0, and one that leaves 1 free has none.
   */
  public static OptionalInt guess(Mat labels, Mat valid) {
    Regions all = valid.empty() ? Regions.of(labels) : Regions.of(labels, null, valid);
    List<Region> segments = all.where(region -> region.label() > 0).all();
    if (segments.isEmpty()) {
      return OptionalInt.empty();
    }
    Region widest =
        Collections.max(segments, Comparator.comparingDouble(region -> region.box().area()));
    double view = areaOf(all.all());
    if (isGround(widest, segments, view)) {
      return OptionalInt.of(widest.label());
    }
    double zeros = areaOf(all.where(region -> region.label() == 0).all());
    return segments.get(0).label() == 1 && zeros >= LEAST_GROUND * view
        ? OptionalInt.of(0)
        : OptionalInt.empty();
  }

  private static double areaOf(List<Region> regions) {
    return regions.stream().mapToDouble(Region::area).sum();
  }

  /** Label 1 is the background by convention, so it needs less evidence than another. */
  private static boolean isGround(Region widest, List<Region> segments, double view) {
    int others = segments.size() - 1;
    if (others == 0) {
      return widest.area() > view / 2;
    }
    Rect box = widest.box();
    long within =
        segments.stream()
            .filter(other -> other.label() != widest.label() && box.contains(other.centroid()))
            .count();
    return widest.label() == 1
        ? within >= Math.min(3, others / 2.0)
        : 2 * within >= others && box.area() >= WHOLE_VIEW * view;
  }
}
