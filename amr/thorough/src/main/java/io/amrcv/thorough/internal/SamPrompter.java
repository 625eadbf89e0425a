package io.amrcv.thorough.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/** Prompts one view at its seeds, within a budget, and keeps the masks that fit their windows. */
final class SamPrompter {
  private static final double LEAST_QUALITY = 0.3;

  /** A seed is spared where a mask this good and of about its size already lies. */
  private static final double GOOD = 0.7;

  /** Seeds are spared only between rounds, so a round has few. */
  private static final int ROUND_CELLS = 2048;

  final List<Candidate> found = new ArrayList<>();
  private final SamView view;
  private final Size image;
  private final List<Seed> tried = new ArrayList<>();

  SamPrompter(SamView view, Size image) {
    this.view = view;
    this.image = image;
  }

  /**
   * Clicks at so many seeds, from the highest rank down. Returns those that need a larger window,
   * in which the ones that nearly fitted rank highest.
   */
  List<Seed> click(List<Seed> seeds, int window, int budget) {
    List<Seed> larger = new ArrayList<>();
    List<Seed> round = new ArrayList<>();
    List<Seed> sorted = new ArrayList<>(seeds);
    sorted.sort(Comparator.comparingDouble((Seed seed) -> seed.rank).reversed());
    int asked = 0;
    for (Seed seed : sorted) {
      if (asked == budget) {
        break;
      }
      if (!isAnswered(seed)) {
        asked++;
        tried.add(seed);
        round.add(seed);
      }
      if (round.size() * window * window >= ROUND_CELLS) {
        clickAll(round, window, larger);
        round.clear();
      }
    }
    clickAll(round, window, larger);
    return larger;
  }

  private boolean isAnswered(Seed seed) {
    for (Seed other : tried) {
      if (isAbout(seed.extent / other.extent, 1.6)
          && distance(seed.point, other.point) < 0.25 * Math.min(seed.diameter, other.diameter)) {
        return true;
      }
    }
    for (Candidate candidate : found) {
      if (candidate.mask.contains(seed.point)
          && candidate.quality * candidate.stability > GOOD
          && isAbout(candidate.mask.longerSide() / seed.extent, 1.6)) {
        return true;
      }
    }
    return false;
  }

  private static double distance(Point a, Point b) {
    return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
  }

  private static boolean isAbout(double ratio, double factor) {
    return ratio < factor && ratio * factor > 1;
  }

  private void clickAll(List<Seed> seeds, int window, List<Seed> larger) {
    List<List<SamView.Answer>> answers =
        view.decode(
            seeds.stream().map(s -> SamView.click(s.point)).collect(Collectors.toList()), window);
    double side = window * SamView.CELL / view.zoom;
    for (int n = 0; n < seeds.size(); n++) {
      double promise = 0;
      double best = 0;
      for (int level = 1; level < 4; level++) {
        SamView.Answer answer = answers.get(n).get(level);
        Candidate candidate = keep(answer, Candidate.Source.SAM_POINT, level);
        if (candidate != null) {
          best = Math.max(best, candidate.quality);
        } else if (answer.overflow > 0) {
          promise = Math.max(promise, answer.quality * Math.pow(1 - answer.overflow, 2));
        }
      }
      if (promise > 0.1) {
        double extent = Math.max(1.2 * side, seeds.get(n).extent);
        larger.add(new Seed(seeds.get(n).point, extent, side / 2, promise * (1 - best / 2)));
      }
    }
  }

  /** Asks for the object in the box of each mask. */
  void box(List<Mask> masks, int window) {
    List<double[]> prompts = new ArrayList<>();
    for (Mask mask : masks) {
      prompts.add(SamView.box(new Rect2d(mask.box().tl(), mask.box().br())));
    }
    view.decode(prompts, window).forEach(four -> keep(four.get(0), Candidate.Source.SAM_BOX, 0));
  }

  private @Nullable Candidate keep(SamView.Answer answer, Candidate.Source source, int level) {
    Candidate candidate =
        answer.quality < LEAST_QUALITY
            ? null
            : candidateOf(answer, source, level, view.zoom, image);
    if (candidate != null) {
      found.add(candidate);
    }
    return candidate;
  }

  /** Returns null for a mask that is in pieces, or that its window cuts off. */
  private static @Nullable Candidate candidateOf(
      SamView.Answer answer, Candidate.Source source, int level, double zoom, Size image) {
    LogitGrid whole = answer.logits;
    LogitGrid part = whole.largestPart();
    if (part.cellsAbove(0) < 0.6 * whole.cellsAbove(0) || SamView.overflow(part, image) > 0) {
      return null;
    }
    Mask mask = part.toMask(image);
    if (mask == null || mask.area < 4 || mask.area > 0.6 * image.area()) {
      return null;
    }
    double stability = (double) whole.cellsAbove(1) / whole.cellsAbove(-1);
    return new Candidate(mask, source, answer.quality, stability, level, zoom);
  }
}
