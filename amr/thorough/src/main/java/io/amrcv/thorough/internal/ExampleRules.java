package io.amrcv.thorough.internal;

import io.amrcv.amr.count.internal.Example;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What examples say beyond what the fitted choice takes from them. */
final class ExampleRules {
  private static final double LIKELY = 0.5;

  /** How sharply likeness to a counter-example, against that to the wanted things, tells. */
  private static final double UNLIKE_SHARPNESS = 30;

  /**
   * Colours, in CIELAB from 0 to 255, are the same within the first, and others beyond the second.
   */
  private static final double SAME_COLOUR = 15;

  private static final double OTHER_COLOUR = 40;

  /** Another magnification may make things this many times as wide as the examples, and no more. */
  private static final double WIDEST = 6;

  private ExampleRules() {}

  /** Returns the candidates that may be wanted. A pile of examples would only hide its parts. */
  static int[] eligible(CandidateSearch search, List<Example> examples) {
    double widest =
        examples.stream()
            .filter(example -> example.isWanted)
            .mapToDouble(example -> WIDEST * example.diameter())
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    return IntStream.range(0, search.candidates.size())
        .filter(i -> search.candidates.get(i).mask.diameter() <= widest)
        .toArray();
  }

  /**
   * Lowers the chance of what is nearer to a counter-example than to an example. Without examples,
   * the half of the likely things that are least like the counter-examples stand in for them.
   */
  static void discountUnlike(
      CandidateSearch search, float[] chances, List<float[]> like, List<float[]> unlike) {
    double[] against = new double[chances.length];
    Arrays.setAll(against, i -> Likeness.greatest(search.description(i), unlike));
    List<float[]> wanted = new ArrayList<>(like);
    if (like.isEmpty()) {
      List<Integer> counted =
          IntStream.range(0, chances.length)
              .filter(i -> chances[i] >= LIKELY)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> against[i]))
              .collect(Collectors.toList());
      for (int i = 0; 2 * i < counted.size(); i += 1 + counted.size() / 32) {
        wanted.add(search.description(counted.get(i)));
      }
    }
    for (int i = 0; i < chances.length && !wanted.isEmpty(); i++) {
      if (chances[i] >= Selection.LEAST_CHANCE) {
        double lead = Likeness.greatest(search.description(i), wanted) - against[i];
        chances[i] *= (float) Math.min(1, 2 / (1 + Math.exp(-UNLIKE_SHARPNESS * lead)));
      }
    }
  }

  /**
   * The choice lets a kind's colours vary, as those of fruit do. But where things have either an
   * example's very colour or quite another, with next to none between, the user meant the colour.
   */
  static void dropOtherColours(CandidateSearch search, float[] chances, List<float[]> like) {
    double[] distances = new double[chances.length];
    int same = 0;
    int between = 0;
    for (int i = 0; i < chances.length; i++) {
      float[] row = search.description(i);
      distances[i] =
          like.stream().mapToDouble(each -> Likeness.colourDistance(row, each)).min().orElse(0);
      if (chances[i] >= LIKELY) {
        same += distances[i] <= SAME_COLOUR ? 1 : 0;
        between += distances[i] > SAME_COLOUR && distances[i] < OTHER_COLOUR ? 1 : 0;
      }
    }
    // Each example accounts for a candidate or two of every source by itself.
    if (same > 4 * like.size() && between <= same / 20) {
      for (int i = 0; i < chances.length; i++) {
        chances[i] = distances[i] >= OTHER_COLOUR ? 0 : chances[i];
      }
    }
  }
}
