package io.amrcv.amr.count.internal;

import static io.amrcv.amr.count.internal.ObjectFeatures.COUNT;
import static io.amrcv.amr.count.internal.ObjectFeatures.FIRST_OF_SHAPE;

import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Objects that look alike, as the mean and the spread of their {@link ObjectFeatures}. An example's
 * prototype is what lies within reach of it and is not parted from it by a clear gap. What lies
 * beyond such a gap becomes a rival prototype, and an object belongs to the nearest.
 */
public final class GaussianPrototype {
  /** For each feature, how far things of one kind can lie from each other at the most. */
  private static final double[] REACH = {85, 26, 26, 1.3, 0.8, 0.75, 0.3, 0.3};

  /** For each feature, how much light and noise make even identical things differ. */
  private static final double[] NOISE = {7, 2, 2, 0.16, 0.035, 0.04, 0.007, 0.005};

  /** Two groups are two kinds when their means lie this many spreads apart. */
  private static final double GAP = 5.2;

  private static final double MOST_SPREADS = 7;
  private static final int MOST_RIVALS = 16;
  private static final double WEIGHT_OF_CUT_SHAPES = 0.15;

  private final boolean wanted;
  private final double[] means;
  private final double[] spreads;

  private GaussianPrototype(boolean wanted, double[] means, double[] spreads) {
    this.wanted = wanted;
    this.means = means;
    this.spreads = spreads;
  }

  private static GaussianPrototype of(boolean wanted, List<ObjectFeatures> members) {
    Sums sums = new Sums(members);
    double[] means = new double[COUNT];
    double[] spreads = new double[COUNT];
    Arrays.setAll(means, sums::mean);
    Arrays.setAll(spreads, f -> Math.sqrt(variance(f, sums.scatter(f), sums.count, 1)));
    return new GaussianPrototype(wanted, means, spreads);
  }

  /** A few objects say little of their spread, so it starts from a share of the reach. */
  private static double variance(int feature, double scatter, int count, double trust) {
    double prior = REACH[feature] / 5;
    return (scatter + trust * prior * prior) / count + NOISE[feature] * NOISE[feature];
  }

  /** Returns the prototypes of the examples, which are among {@code all}, and their rivals. */
  public static List<GaussianPrototype> learn(
      List<ObjectFeatures> examples, List<ObjectFeatures> all) {
    List<GaussianPrototype> prototypes = new ArrayList<>();
    List<GaussianPrototype> rivals = new ArrayList<>();
    for (ObjectFeatures example : examples) {
      List<ObjectFeatures> members =
          all.stream()
              .filter(other -> other.equals(example) || !other.cutOff)
              .filter(other -> distance(example.features, REACH, other) <= 1)
              .collect(Collectors.toList());
      for (List<List<ObjectFeatures>> sides = split(members);
          !sides.isEmpty();
          sides = split(members)) {
        int own = sides.get(0).contains(example) ? 0 : 1;
        members = sides.get(own);
        if (Collections.disjoint(sides.get(1 - own), examples) && rivals.size() < MOST_RIVALS) {
          rivals.add(of(false, sides.get(1 - own)));
        }
      }
      prototypes.add(of(true, members));
    }
    prototypes.addAll(rivals);
    return prototypes;
  }

  /** Returns the two sides of the clearest gap, or nothing. */
  private static List<List<ObjectFeatures>> split(List<ObjectFeatures> members) {
    List<List<ObjectFeatures>> sides = Collections.emptyList();
    double clearest = GAP * GAP;
    for (int feature = 0; feature < COUNT; feature++) {
      int by = feature;
      List<ObjectFeatures> sorted = new ArrayList<>(members);
      sorted.sort(Comparator.comparingDouble(looks -> looks.features[by]));
      Sums low = new Sums(Collections.emptyList());
      Sums high = new Sums(sorted);
      for (int cut = 1; cut < sorted.size(); cut++) {
        low.add(sorted.get(cut - 1), 1);
        high.add(sorted.get(cut - 1), -1);
        double gap = 0;
        for (int f = 0; f < COUNT; f++) {
          double apart = low.mean(f) - high.mean(f);
          gap += apart * apart / variance(f, low.scatter(f) + high.scatter(f), sorted.size(), 0.5);
        }
        // A lone outlier lies far off too, but a kind should be parted as a whole, and first.
        gap *= Math.min(low.count, high.count) > 1 ? 1 : 0.6;
        if (gap > clearest) {
          clearest = gap;
          sides = Arrays.asList(sorted.subList(0, cut), sorted.subList(cut, sorted.size()));
        }
      }
    }
    return sides;
  }

  private static double distance(double[] centre, double[] units, ObjectFeatures looks) {
    double sum = 0;
    for (int f = 0; f < COUNT; f++) {
      double away = (looks.features[f] - centre[f]) / units[f];
      away *= looks.cutOff && f >= FIRST_OF_SHAPE ? WEIGHT_OF_CUT_SHAPES : 1;
      sum += away * away;
    }
    return Math.sqrt(sum);
  }

  /** Returns whether an object belongs to a prototype that was asked for. */
  public static boolean accepts(List<GaussianPrototype> prototypes, ObjectFeatures looks) {
    double own = Double.POSITIVE_INFINITY;
    double rival = Double.POSITIVE_INFINITY;
    for (GaussianPrototype prototype : prototypes) {
      double away = distance(prototype.means, prototype.spreads, looks);
      if (!prototype.wanted) {
        rival = Math.min(rival, away);
      } else if (distance(prototype.means, REACH, looks) <= 1) {
        own = Math.min(own, away);
      }
    }
    // Where others hide a part of an object, it strays from its prototype, but less than from a
    // rival.
    return own <= rival && own <= (Double.isInfinite(rival) ? 2 : 3) * MOST_SPREADS;
  }

  /** Reads what {@link #toString} wrote. */
  public static GaussianPrototype parse(String text) {
    Checks.that(text.startsWith("+") || text.startsWith("-"), "a prototype has no sign");
    double[] numbers =
        Stream.of(text.substring(1).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    Checks.that(
        numbers.length == 2 * COUNT
            && DoubleStream.of(numbers).allMatch(Double::isFinite)
            && DoubleStream.of(numbers).skip(COUNT).allMatch(spread -> spread > 0),
        "a prototype has the wrong numbers");
    return new GaussianPrototype(
        text.startsWith("+"),
        Arrays.copyOf(numbers, COUNT),
        Arrays.copyOfRange(numbers, COUNT, 2 * COUNT));
  }

  @Override
  public String toString() {
    return DoubleStream.concat(DoubleStream.of(means), DoubleStream.of(spreads))
        .mapToObj(number -> String.format(Locale.ROOT, "%.4f", number))
        .collect(Collectors.joining(",", wanted ? "+" : "-", ""));
  }

  private static final class Sums {
    private final double[] plain = new double[COUNT];
    private final double[] squares = new double[COUNT];
    int count;

    Sums(List<ObjectFeatures> members) {
      members.forEach(looks -> add(looks, 1));
    }

    void add(ObjectFeatures looks, int sign) {
      count += sign;
      for (int f = 0; f < COUNT; f++) {
        plain[f] += sign * looks.features[f];
        squares[f] += sign * looks.features[f] * looks.features[f];
      }
    }

    double mean(int feature) {
      return plain[feature] / count;
    }

    double scatter(int feature) {
      return Math.max(0, squares[feature] - plain[feature] * mean(feature));
    }
  }
}
