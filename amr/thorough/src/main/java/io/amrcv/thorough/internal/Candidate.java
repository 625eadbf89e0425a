package io.amrcv.thorough.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A mask that may be an object, with what its source said of it. */
public final class Candidate {
  enum Source {
    SAM_POINT,
    SAM_BOX,
    NETWORK,
    THRESHOLD
  }

  /** Masks of one source that overlap by more than this are one candidate. */
  private static final double SAME = 0.78;

  public final Mask mask;
  final Source source;

  /** From 0 to 1: SAM's guess of its IoU, the network's confidence, or a threshold's contrast. */
  final double quality;

  /** From 0 to 1: how little its area changes with the level at which it is cut. */
  final double stability;

  /** Which of a prompt's masks it is, or the octaves from the size that the quick counter found. */
  final int level;

  /** The source's pixels along one of the image's. */
  final double zoom;

  /** How often its source gave it. */
  int votes = 1;

  Candidate(Mask mask, Source source, double quality, double stability, int level, double zoom) {
    this.mask = mask;
    this.source = source;
    this.quality = quality;
    this.stability = stability;
    this.level = level;
    this.zoom = zoom;
  }

  public static List<Mask> masksOf(List<Candidate> candidates) {
    return candidates.stream().map(candidate -> candidate.mask).collect(Collectors.toList());
  }

  /** Returns the candidates from the best down, and gives each the votes of its duplicates. */
  static List<Candidate> distinct(List<Candidate> all, ToDoubleFunction<Candidate> merit) {
    List<Candidate> sorted = new ArrayList<>(all);
    sorted.sort(Comparator.comparingDouble(merit).reversed());
    List<Mask> masks = masksOf(sorted);
    List<Overlap> overlaps = Overlap.among(masks, 1 / SAME);
    overlaps.removeIf(overlap -> overlap.iou(masks) <= SAME);
    overlaps.sort(Comparator.comparingInt(overlap -> Math.min(overlap.first, overlap.second)));
    BitSet dropped = new BitSet();
    for (Overlap overlap : overlaps) {
      int better = Math.min(overlap.first, overlap.second);
      int worse = Math.max(overlap.first, overlap.second);
      if (!dropped.get(better) && !dropped.get(worse)) {
        dropped.set(worse);
        sorted.get(better).votes += sorted.get(worse).votes;
      }
    }
    return IntStream.range(0, sorted.size())
        .filter(i -> !dropped.get(i))
        .mapToObj(sorted::get)
        .collect(Collectors.toList());
  }
}
