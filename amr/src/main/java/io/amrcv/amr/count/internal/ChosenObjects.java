package io.amrcv.amr.count.internal;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.Warning;
import java.util.Locale;
import java.util.Optional;
import org.opencv.core.Rect;

/** What the thorough counter made of an image, down to the objects that are probably none. */
public final class ChosenObjects {
  /**
   * The confidences that give the count's range. These and the next two limits were chosen on
   * training kinds that the choice had not seen, and fit_choice.py has them too.
   */
  public static final double POSSIBLE = 0.05;

  public static final double SURE = 0.7;

  /** An object counts from this share of its peers' confidence. */
  private static final double OF_PEERS = 0.3;

  /** A count is doubtful if its range is wider than this share of it. */
  private static final double WIDE = 0.3;

  /** What became of a family. */
  public enum Fate {
    COUNTED("were counted too"),
    LEFT_OUT("were left out"),
    INSIDE("lie inside the counted ones");

    private final String words;

    Fate(String words) {
      this.words = words;
    }
  }

  /** A large group of lookalikes that differ from most of the chosen objects. */
  public static final class Family {
    final Rect example;
    final int size;
    final Fate fate;

    public Family(Rect example, int size, Fate fate) {
      this.example = example;
      this.size = size;
      this.fate = fate;
    }
  }

  /** Row by row, from 1 in any order. */
  final int[] labels;

  /** With label 1 first. */
  final double[] confidences;

  /** SAM's pixels along one of the image's. */
  public final double zoom;

  private final Optional<Family> otherFamily;

  public ChosenObjects(
      int[] labels, double[] confidences, double zoom, Optional<Family> otherFamily) {
    this.labels = labels;
    this.confidences = confidences;
    this.zoom = zoom;
    this.otherFamily = otherFamily;
  }

  /**
   * Returns the confidence from which objects count by default. Among clear objects a doubtful one
   * is dirt, but among unclear ones it is one of them. One sure peer is imagined, so that a few
   * specks on an empty ground cannot lower the bar for themselves.
   */
  public static double leastAmong(double[] confidences) {
    double sum = 1;
    double weights = 1;
    for (double confidence : confidences) {
      double weight = confidence > 0 ? confidence * confidence : 0;
      sum += weight * confidence;
      weights += weight;
    }
    return OF_PEERS * sum / weights;
  }

  public double leastConfidence() {
    return leastAmong(confidences);
  }

  public void warnOfDoubts(Frame frame, int low, int count, int high) {
    if (high - low > Math.max(1, WIDE * count)) {
      frame.warn(
          Warning.of(
              "unsure-count",
              String.format(
                  Locale.ROOT,
                  "the count may be anything from %d to %d, so check the overlay; box two or three"
                      + " typical objects with --like, or move --min-confidence",
                  low,
                  high)));
    }
    otherFamily.ifPresent(family -> frame.warn(Warning.of("two-families", adviceOn(family))));
  }

  private static String adviceOn(Family family) {
    Rect box = family.example;
    return String.format(
        Locale.ROOT,
        "about %d things of a second kind %s; to count only those, add --like %d,%d,%d,%d",
        family.size,
        family.fate.words,
        box.x,
        box.y,
        box.width,
        box.height);
  }
}
