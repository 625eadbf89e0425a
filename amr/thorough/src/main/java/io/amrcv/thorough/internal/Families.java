package io.amrcv.thorough.internal;

import io.amrcv.amr.count.internal.ChosenObjects;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.opencv.core.Rect;

/** Looks for a second large family of lookalikes, among the counted things and the clear others. */
final class Families {
  /** The least likeness within a family, and the greatest between two. */
  private static final double KIN = 0.7;

  private static final double STRANGERS = 0.5;

  /** A family is large from so many, and from this share of the count. */
  private static final int LEAST_SIZE = 5;

  private static final double LEAST_SHARE = 0.25;

  /** Only so many things are tried as a family's middle. */
  private static final int MIDDLES = 48;

  /** A few objects that hold so many small things may be piles of them. */
  private static final int LEAST_PARTS = 10;

  private static final int PARTS_OF_EACH = 4;
  private static final int MOST_PILES = 12;

  private Families() {}

  static Optional<ChosenObjects.Family> other(
      CandidateSearch search,
      CandidateChoice.Judgement judgement,
      List<Integer> placed,
      Selection painted) {
    List<Integer> counted = new ArrayList<>(placed);
    double least =
        ChosenObjects.leastAmong(placed.stream().mapToDouble(i -> judgement.chances[i]).toArray());
    counted.removeIf(i -> judgement.chances[i] < least);
    if (counted.isEmpty()) {
      return Optional.empty();
    }
    List<Mask> parts = partsOf(search, counted);
    if (parts.size() >= Math.max(LEAST_PARTS, PARTS_OF_EACH * counted.size())) {
      parts.sort(Comparator.comparingInt(part -> part.area));
      Rect typical = parts.get(parts.size() / 2).box();
      return Optional.of(
          new ChosenObjects.Family(typical, parts.size(), ChosenObjects.Fate.INSIDE));
    }
    float[] usual = search.description(largestFamily(search, counted).get(0));
    List<Integer> strangers = new ArrayList<>(counted);
    strangers.addAll(clearOthers(search, painted, least));
    strangers.removeIf(i -> Likeness.of(usual, search.description(i)) > STRANGERS);
    List<Integer> family = largestFamily(search, strangers);
    if (family.size() < Math.max(LEAST_SIZE, LEAST_SHARE * counted.size())) {
      return Optional.empty();
    }
    Set<Integer> isCounted = new HashSet<>(counted);
    return Optional.of(
        new ChosenObjects.Family(
            search.candidates.get(family.get(0)).mask.box(),
            family.size(),
            2 * family.stream().filter(isCounted::contains).count() > family.size()
                ? ChosenObjects.Fate.COUNTED
                : ChosenObjects.Fate.LEFT_OUT));
  }

  /** Returns the fair masks, apart from each other, that lie in far larger counted things. */
  private static List<Mask> partsOf(CandidateSearch search, List<Integer> counted) {
    List<Mask> parts = new ArrayList<>();
    if (counted.size() > MOST_PILES) {
      return parts;
    }
    for (Candidate candidate : search.candidates) {
      Mask part = candidate.mask;
      if (candidate.source != Candidate.Source.THRESHOLD
          && candidate.quality > 0.5
          && counted.stream()
              .map(i -> search.candidates.get(i).mask)
              .anyMatch(
                  pile -> pile.area > 20L * part.area && 2 * pile.intersection(part) > part.area)
          && parts.stream().allMatch(other -> 2 * other.intersection(part) < part.area)) {
        parts.add(part);
      }
    }
    return parts;
  }

  /** Returns SAM's sharpest masks that lie apart from the counted things and from each other. */
  private static List<Integer> clearOthers(
      CandidateSearch search, Selection painted, double least) {
    List<Integer> others = new ArrayList<>();
    for (int i = 0; i < search.candidates.size(); i++) {
      Candidate candidate = search.candidates.get(i);
      Mask mask = candidate.mask;
      if (candidate.source == Candidate.Source.SAM_POINT
          && candidate.quality * candidate.stability > 0.72
          && mask.area < search.encoded.size.area() / 25
          && painted.taken(mask, least) < 0.1
          && others.stream()
              .allMatch(n -> search.candidates.get(n).mask.intersection(mask) < mask.area / 5.0)) {
        others.add(i);
      }
    }
    return others;
  }

  /** Returns the family's members, with the one that most others are like at the head. */
  private static List<Integer> largestFamily(CandidateSearch search, List<Integer> things) {
    List<float[]> rows = things.stream().map(search::description).collect(Collectors.toList());
    List<Integer> largest = new ArrayList<>();
    for (int middle = 0; middle < things.size(); middle += 1 + things.size() / MIDDLES) {
      List<Integer> family = new ArrayList<>(List.of(things.get(middle)));
      for (int i = 0; i < things.size(); i++) {
        if (i != middle && Likeness.of(rows.get(middle), rows.get(i)) > KIN) {
          family.add(things.get(i));
        }
      }
      largest = family.size() > largest.size() ? family : largest;
    }
    return largest;
  }
}
