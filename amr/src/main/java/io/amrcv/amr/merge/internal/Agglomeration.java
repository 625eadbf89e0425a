package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.MinHeap;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Sums;

/**
 * Joins the two neighbours with the lowest score, again and again. A border is scored anew when it
 * grows, when one of its regions has grown by a quarter, and before it is taken.
 */
public final class Agglomeration {
  private static final double GROWTH = 1.25;
  private static final int NONE = -1;

  /** The borders that one thread scores at a time. */
  private static final int BATCH = 128;

  /** Scores borders, and hears of each merge. */
  public interface Judge {
    double score(float[] features, int a, int b);

    default void merged(int kept, int gone) {}
  }

  /** Merge i puts the region gone[i] into kept[i]. */
  int[] kept = {};

  int[] gone = {};
  double[] scores = {};

  /** It stays below the number of regions less 1 where a mask parts the image. */
  int mergeCount;

  private Fragments fragments = new Fragments();
  private final PairFeatures features = new PairFeatures();
  private final MinHeap queue = new MinHeap();

  /**
   * Border e has the ends 2e and 2e + 1. Each region lists its ends, dead ones too until it next
   * merges.
   */
  private int[] regionOfEnd = {};

  private int[] nextEnd = {};
  private int[] firstEnd = {};
  private int[] borderTo = {};
  private double[] score = {};

  /** The sum of its regions' areas when a border was scored. */
  private double[] scoredArea = {};

  private double[] refreshedArea = {};

  /** Uses up the sums in {@code measured}. */
  void run(Fragments measured, Judge judge) {
    run(measured, judge, Double.POSITIVE_INFINITY, 1);
  }

  /**
   * Stops before the first merge whose score is above {@code limit}. Until the first merge, the
   * judge may be asked on several threads at once.
   */
  void run(Fragments measured, Judge judge, double limit, int threads) {
    fragments = measured;
    link();
    queue.clear();
    scoreAll(judge, threads);
    int possible = fragments.count - (fragments.outside == LabelIndex.NONE ? 1 : 2);
    mergeCount = 0;
    while (mergeCount < possible && !queue.isEmpty()) {
      double least = queue.leastPriority();
      int border = queue.removeLeast();
      if (regionOfEnd[2 * border] == NONE || least != score[border]) {
        continue;
      }
      int a = regionOfEnd[2 * border];
      int b = regionOfEnd[2 * border + 1];
      if (scoredArea[border] != area(a) + area(b)) {
        rescore(border, judge);
        continue;
      }
      if (least > limit) {
        return;
      }
      kept[mergeCount] = area(a) >= area(b) ? a : b;
      gone[mergeCount] = a + b - kept[mergeCount];
      scores[mergeCount] = least;
      merge(border, kept[mergeCount], gone[mergeCount], judge);
      mergeCount++;
    }
  }

  private void scoreAll(Judge judge, int threads) {
    int count = fragments.borderCount;
    Parallel.forEach(
        threads,
        (count + BATCH - 1) / BATCH,
        (worker, batch) -> {
          PairFeatures own = new PairFeatures();
          for (int border = batch * BATCH;
              border < Math.min(count, (batch + 1) * BATCH);
              border++) {
            if (regionOfEnd[2 * border] != NONE) {
              score(border, judge, own);
            }
          }
        });
    for (int border = 0; border < count; border++) {
      if (regionOfEnd[2 * border] != NONE) {
        queue.add(score[border], border);
      }
    }
  }

  private void link() {
    int count = fragments.borderCount;
    int regionCount = fragments.count;
    kept = Grow.ints(kept, regionCount);
    gone = Grow.ints(gone, regionCount);
    scores = Grow.doubles(scores, regionCount);
    firstEnd = Grow.filled(firstEnd, regionCount, NONE);
    borderTo = Grow.filled(borderTo, regionCount, NONE);
    refreshedArea = Grow.doubles(refreshedArea, regionCount);
    regionOfEnd = Grow.ints(regionOfEnd, 2 * count);
    nextEnd = Grow.ints(nextEnd, 2 * count);
    score = Grow.doubles(score, count);
    scoredArea = Grow.doubles(scoredArea, count);
    for (int region = 0; region < regionCount; region++) {
      refreshedArea[region] = area(region);
    }
    for (int end = 0; end < 2 * count; end++) {
      if (fragments.touchesOutside(end / 2)) {
        regionOfEnd[end] = NONE;
      } else {
        attach(end, (end % 2 == 0 ? fragments.first : fragments.second)[end / 2]);
      }
    }
  }

  private void attach(int end, int region) {
    regionOfEnd[end] = region;
    nextEnd[end] = firstEnd[region];
    firstEnd[region] = end;
  }

  private void kill(int border) {
    regionOfEnd[2 * border] = NONE;
    regionOfEnd[2 * border + 1] = NONE;
  }

  private double area(int region) {
    return fragments.regions.sum(region, RegionTable.AREA);
  }

  private void rescore(int border, Judge judge) {
    score(border, judge, features);
    queue.add(score[border], border);
  }

  private void score(int border, Judge judge, PairFeatures describer) {
    int a = regionOfEnd[2 * border];
    int b = regionOfEnd[2 * border + 1];
    score[border] = judge.score(describer.describe(fragments, border, a, b), a, b);
    scoredArea[border] = area(a) + area(b);
  }

  private void merge(int between, int into, int from, Judge judge) {
    kill(between);
    fragments.regions.absorb(into, from);
    fragments.cues.absorb(into, from);
    fragments.depth.absorbRegion(into, from, between);
    fragments.regions.addPerimeter(
        into,
        -2 * fragments.borders.sum(between, BorderTable.LENGTH),
        -2 * fragments.borders.sum(between, BorderTable.STRENGTH));
    judge.merged(into, from);
    int own = firstEnd[into];
    firstEnd[into] = NONE;
    while (own != NONE) {
      int following = nextEnd[own];
      if (regionOfEnd[own] != NONE) {
        attach(own, into);
        borderTo[regionOfEnd[own ^ 1]] = own / 2;
      }
      own = following;
    }
    for (int end = firstEnd[from]; end != NONE; ) {
      int following = nextEnd[end];
      if (regionOfEnd[end] != NONE) {
        handOver(end, into);
      }
      end = following;
    }
    boolean grown = area(into) > GROWTH * refreshedArea[into];
    refreshedArea[into] = grown ? area(into) : refreshedArea[into];
    for (int end = firstEnd[into]; end != NONE; end = nextEnd[end]) {
      borderTo[regionOfEnd[end ^ 1]] = NONE;
      if (grown || scoredArea[end / 2] == 0) {
        rescore(end / 2, judge);
      }
    }
  }

  private void handOver(int end, int into) {
    int existing = borderTo[regionOfEnd[end ^ 1]];
    if (existing == NONE) {
      attach(end, into);
    } else {
      Sums.addRow(fragments.borders.sums, BorderTable.SUMS, existing, end / 2);
      fragments.depth.absorbBorder(
          existing, end / 2, (regionOfEnd[2 * existing] == into) == (end % 2 == 0));
      kill(end / 2);
    }
    scoredArea[existing == NONE ? end / 2 : existing] = 0;
  }
}
