package io.amrcv.samples.benchmarks.scores;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;

/**
 * Holds scores to floors such as {@code pq 0.5; vi 1.4}. Where lower is better, one is a ceiling.
 */
final class Floors {
  private static final Set<String> LOWER_IS_BETTER = Set.of("vi", "silent", "needless");

  private Floors() {}

  static void check(String name, Map<String, Double> scores, String floors) {
    check(name, scores, floors, Double.POSITIVE_INFINITY);
  }

  /** Also fails if a score is better than its floor by more than the slack. */
  static void check(String name, Map<String, Double> scores, String floors, double slack) {
    for (String pair : floors.split("; ", -1)) {
      String score = pair.substring(0, pair.lastIndexOf(' '));
      double floor = Double.parseDouble(pair.substring(score.length()));
      assertThat(scores).as(name).containsKey(score);
      double sign = LOWER_IS_BETTER.contains(score.replaceFirst(".*: ", "")) ? -1 : 1;
      double margin = sign * (scores.get(score) - floor);
      String subject = name + " has " + score + " " + scores.get(score) + ", against " + floor;
      assertThat(margin).as("%s: it got worse", subject).isNotNegative();
      assertThat(margin).as("%s: bring the floor closer", subject).isLessThanOrEqualTo(slack);
    }
  }
}
