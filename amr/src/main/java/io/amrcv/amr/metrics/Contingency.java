package io.amrcv.amr.metrics;

import io.amrcv.amr.internal.PairIndex;
import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;

/** How many pixels each segment shares with each truth region. */
final class Contingency {
  private final PairIndex pairs = new PairIndex();
  private int[] shared = {};

  void add(int segment, int region, int pixels) {
    int pair = pairs.numberOf(segment, region);
    shared = Grow.keeping(shared, pairs.count);
    shared[pair] += pixels;
  }

  Contingency regrouped(int[] groupOfRegion) {
    Contingency table = new Contingency();
    for (int pair = 0; pair < pairs.count; pair++) {
      table.add(pairs.first[pair], groupOfRegion[pairs.second[pair]], shared[pair]);
    }
    return table;
  }

  Scores scores() {
    double[] segments = areas(pairs.first);
    double[] regions = areas(pairs.second);
    double[] bestOfSegment = new double[segments.length];
    double[] bestOfRegion = new double[regions.length];
    double total = Arrays.stream(segments).sum();
    double disputedPairs = 0;
    double nats = 0;
    for (int pair = 0; pair < pairs.count; pair++) {
      int segment = pairs.first[pair];
      int region = pairs.second[pair];
      double both = shared[pair];
      double union = segments[segment] + regions[region] - both;
      bestOfSegment[segment] = Math.max(bestOfSegment[segment], both / union * segments[segment]);
      bestOfRegion[region] = Math.max(bestOfRegion[region], both / union * regions[region]);
      disputedPairs += both * (union - both);
      nats += both * Math.log(segments[segment] / both * (regions[region] / both));
    }
    return new Scores(
        1,
        1,
        1 - disputedPairs / Math.max(1, total * (total - 1)),
        Arrays.stream(bestOfRegion).sum() / total,
        Arrays.stream(bestOfSegment).sum() / total,
        nats / total / Math.log(2));
  }

  private double[] areas(int[] side) {
    double[] areas = new double[Arrays.stream(side, 0, pairs.count).max().orElseThrow() + 1];
    for (int pair = 0; pair < pairs.count; pair++) {
      areas[side[pair]] += shared[pair];
    }
    return areas;
  }
}
