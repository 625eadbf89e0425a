package io.amrcv.amr.video.internal.labels;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.MeanColours;
import io.amrcv.amr.internal.Overlaps;
import io.amrcv.amr.merge.internal.Movements;
import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.core.Point;

/**
 * Gives each region of a frame a lasting label, and remembers the labels that went out of sight.
 */
public final class LabelMatcher {
  private static final double LEAST_OVERLAP = 0.2;
  private static final double MOVES_WITH = 0.3;

  /** In CIELAB units: regions this close in mean colour may be one thing. */
  private static final double SAME_COLOUR = 10;

  /** For how many frames a hidden label is remembered. */
  private static final int PATIENCE = 30;

  /** For how many frames a new label gives way to a hidden one that it turns out to be. */
  private static final int PROBATION = 3;

  /**
   * The latest that is known of a label. Its area is its recent greatest, since it shrinks as it is
   * hidden.
   */
  private static final class Sighting {
    final float[] colour = new float[3];
    Point centre = new Point();
    double area;
    double speed;
    int unseenFor;
    int age;
  }

  private final Map<Integer, Sighting> sightings = new TreeMap<>();
  private int lastLabel;

  public void forget() {
    sightings.clear();
  }

  /**
   * Returns each region's label. The overlaps are with the labels that were carried here, negated
   * where the picture has changed. The motion may be empty. The last call was {@code frames} ago.
   */
  public int[] match(LabelIndex index, Overlaps overlaps, Mat picture, Mat motion, int frames) {
    int[] area = index.areas();
    float[][] lab = MeanColours.inLab(index, picture);
    Point[] centres = centres(index, area);
    int[] labelOf = new int[index.count];
    Map<Integer, Integer> holders = new HashMap<>();
    inherit(index, overlaps, area, lab, motion, labelOf, holders);
    for (int region : largestFirst(area)) {
      Sighting own = sightings.get(labelOf[region]);
      // The first sliver of a returning thing is too blurred to be known, and gets a new label.
      if (region != index.outside && (own == null || own.age <= PROBATION)) {
        int label =
            recalled(
                region,
                area[region],
                lab,
                centres[region],
                own == null ? 0 : own.age,
                holders.keySet());
        if (label != 0) {
          holders.remove(labelOf[region], region);
          holders.put(label, region);
          labelOf[region] = label;
        }
      }
    }
    for (int region = 0; region < index.count; region++) {
      while (labelOf[region] == 0 && region != index.outside) {
        lastLabel = lastLabel % Integer.MAX_VALUE + 1;
        labelOf[region] = holders.putIfAbsent(lastLabel, region) == null ? lastLabel : 0;
      }
    }

    sightings.values().forEach(sighting -> sighting.unseenFor += frames);
    sightings.values().removeIf(sighting -> sighting.unseenFor > PATIENCE);
    holders.forEach((label, region) -> remember(label, region, area[region], lab, centres[region]));
    return labelOf;
  }

  private static int[] largestFirst(int[] sizes) {
    return IntStream.range(0, sizes.length)
        .boxed()
        .sorted(Comparator.comparingInt(i -> -sizes[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  private void inherit(
      LabelIndex index,
      Overlaps overlaps,
      int[] area,
      float[][] lab,
      Mat motion,
      int[] labelOf,
      Map<Integer, Integer> holders) {
    Overlaps all = new Overlaps();
    for (int pair = 0; pair < overlaps.pairs.count; pair++) {
      all.add(
          overlaps.pairs.first[pair], Math.abs(overlaps.pairs.second[pair]), overlaps.pixels[pair]);
    }
    Movements movements = null;
    Borders borders = null;
    for (int pair : largestFirst(Arrays.copyOf(all.pixels, all.pairs.count))) {
      int region = all.pairs.first[pair];
      int label = all.pairs.second[pair];
      if (label == 0
          || labelOf[region] != 0
          || region == index.outside
          || all.pixels[pair] < LEAST_OVERLAP * area[region]) {
        continue;
      }
      int steady = overlaps.pairs.find(region, label);
      Sighting last = sightings.get(label);
      boolean alike = last != null && distance(last.colour, lab, region) < SAME_COLOUR;
      // Something else now lies where the label was: it is hidden, and not become this.
      if (!alike && (steady < 0 || overlaps.pixels[steady] < LEAST_OVERLAP * all.pixels[pair])) {
        continue;
      }
      Integer holder = holders.putIfAbsent(label, region);
      if (holder == null) {
        labelOf[region] = label;
      } else if (2 * all.pixels[pair] > area[region]) {
        // A part keeps its whole's label if it still moves with it, or was only cut off from it.
        if (borders == null) {
          borders = new Borders();
          borders.trace(index.regionOf, index.width, index.height);
          movements = motion.empty() ? null : new Movements(index, motion);
        }
        boolean cutOff =
            borders.pairs.find(Math.min(region, holder), Math.max(region, holder)) < 0
                && alike
                && steady >= 0;
        boolean movesWith = movements != null && movements.together(region, holder) > MOVES_WITH;
        labelOf[region] = cutOff || movesWith ? label : 0;
      }
    }
  }

  private static double distance(float[] colour, float[][] lab, int region) {
    double squared = 0;
    for (int channel = 0; channel < 3; channel++) {
      squared +=
          (colour[channel] - lab[channel][region]) * (colour[channel] - lab[channel][region]);
    }
    return Math.sqrt(squared);
  }

  /** Returns the hidden label that looks like this region and could have come here, or 0. */
  private int recalled(
      int region, int area, float[][] lab, Point centre, int hiddenFor, Set<Integer> inUse) {
    int best = 0;
    double least = 1;
    for (Map.Entry<Integer, Sighting> entry : sightings.entrySet()) {
      Sighting last = entry.getValue();
      double reach = 1.5 * Math.sqrt(last.area) + 2 * last.speed * (last.unseenFor + 1);
      double doubt =
          Math.max(
              distance(last.colour, lab, region) / SAME_COLOUR,
              Math.hypot(centre.x - last.centre.x, centre.y - last.centre.y) / reach);
      if (doubt < least
          && area < 3 * last.area
          && last.unseenFor >= hiddenFor
          && !inUse.contains(entry.getKey())) {
        least = doubt;
        best = entry.getKey();
      }
    }
    return best;
  }

  private void remember(int label, int region, int area, float[][] lab, Point centre) {
    Sighting sighting = sightings.computeIfAbsent(label, unseen -> new Sighting());
    if (sighting.area > 0) {
      double moved =
          Math.hypot(centre.x - sighting.centre.x, centre.y - sighting.centre.y)
              / sighting.unseenFor;
      sighting.speed += 0.3 * (moved - sighting.speed);
    }
    // The last slivers of a thing are blurred with what hides it, and must not change its colour.
    float trust = (float) Math.min(1, 3 * area / (sighting.area + 1e-9));
    for (int channel = 0; channel < 3; channel++) {
      sighting.colour[channel] += trust * (lab[channel][region] - sighting.colour[channel]);
    }
    sighting.area = Math.max(area, 0.95 * sighting.area);
    sighting.centre = centre;
    sighting.unseenFor = 0;
    sighting.age++;
  }

  private static Point[] centres(LabelIndex index, int[] area) {
    Point[] centres = Stream.generate(Point::new).limit(index.count).toArray(Point[]::new);
    for (int y = 0; y < index.height; y++) {
      int row = y * index.width;
      for (int x = 0; x < index.width; ) {
        int end = Runs.end(index.regionOf, row + x, row + index.width) - row;
        int region = index.regionOf[row + x];
        centres[region].x += (x + end - 1) / 2.0 * (end - x) / area[region];
        centres[region].y += (double) y * (end - x) / area[region];
        x = end;
      }
    }
    return centres;
  }
}
