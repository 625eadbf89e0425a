package io.amrcv.amr.video.internal.follow;

import io.amrcv.amr.internal.Assignment;
import io.amrcv.amr.internal.UnionFind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The things in a frame that have a followed object's colours. One that is seen at the same time as
 * the object is a twin. Twins are followed too, so that none is ever taken for the object.
 */
final class Distractors {
  /** In carried labels, where a twin is expected. */
  static final int TWIN = -1;

  /** The Bhattacharyya coefficient from which two things look alike. */
  static final double ALIKE = 0.8;

  /** A region has an object's colours if those are this much commoner on it, in log odds. */
  private static final double TYPICAL = 0.7;

  private static final int MOST_UNSEEN = 15;
  private static final int NONE = -1;

  final List<Twin> twins = new ArrayList<>();

  /** For each fine region, the first target whose colours it has. */
  private int[] kinds = {};

  static final class Twin {
    final Trajectory trajectory;
    final Target original;

    Twin(PixelSet patch, Target original) {
      trajectory = new Trajectory(patch);
      this.original = original;
    }
  }

  /** Begins the next frame, and marks where the twins are expected among the rest. */
  void advance(Scene scene, int[] carried, int rest) {
    twins.forEach(twin -> twin.trajectory.advance());
    twins.removeIf(
        twin ->
            twin.trajectory.framesUnseen > MOST_UNSEEN
                || twin.trajectory.pixels(0, 0, scene).length == 0);
    for (Twin twin : twins) {
      for (int p : twin.trajectory.pixels(0, 0, scene)) {
        carried[p] = carried[p] == rest ? TWIN : carried[p];
      }
    }
  }

  /** Finds the fine regions that have the targets' colours. */
  void look(Scene scene, List<Target> targets) {
    int[] regionOf = scene.fragments.regionOf;
    Histogram everywhere = new Histogram(Scene.COLOURS);
    for (int p = 0; p < scene.size(); p++) {
      everywhere.add(scene.colourBins[p], 0, 1);
    }
    everywhere.finish(Scene.COLOUR_SIDE, 3);
    kinds = new int[scene.fragments.count];
    Arrays.fill(kinds, NONE);
    for (int kind = targets.size() - 1; kind >= 0; kind--) {
      System.arraycopy(targets.get(kind).colours.on, 0, everywhere.on, 0, Scene.COLOURS);
      float[] odds = everywhere.logOdds(3);
      double[] sums = new double[kinds.length];
      for (int p = 0; p < scene.size(); p++) {
        sums[regionOf[p]] += odds[scene.colourBins[p]];
      }
      for (int region = 0; region < kinds.length; region++) {
        kinds[region] = sums[region] > TYPICAL * scene.areas[region] ? kind : kinds[region];
      }
    }
  }

  boolean isLike(Scene scene, int pixel) {
    return kinds[scene.fragments.regionOf[pixel]] != NONE;
  }

  /** Moves the twins to the distractors among the rest, and returns those that are no twin. */
  List<PixelSet> strangers(Scene scene, int[] values, int rest, double leastArea) {
    List<PixelSet> patches = patches(scene, values, rest, leastArea);
    Assignment assignment = new Assignment(twins.size(), patches.size());
    for (int row = 0; row < twins.size(); row++) {
      Trajectory trajectory = twins.get(row).trajectory;
      for (int column = 0; column < patches.size(); column++) {
        PixelSet patch = patches.get(column);
        double apart = trajectory.distanceTo(patch) / trajectory.outline.diameter();
        assignment.offer(
            row,
            column,
            2 - apart - Math.abs(Math.log((double) patch.area() / trajectory.outline.area())) / 2);
      }
    }
    List<PixelSet> strangers = new ArrayList<>(patches);
    int[] columns = assignment.solve();
    for (int row = 0; row < columns.length; row++) {
      if (columns[row] != Assignment.NONE) {
        twins.get(row).trajectory.see(patches.get(columns[row]));
        strangers.remove(patches.get(columns[row]));
      }
    }
    return strangers;
  }

  private List<PixelSet> patches(Scene scene, int[] values, int rest, double leastArea) {
    int[] regionOf = scene.fragments.regionOf;
    int[] free = new int[kinds.length];
    for (int p = 0; p < scene.size(); p++) {
      free[regionOf[p]] += values[p] == rest && kinds[regionOf[p]] != NONE ? 1 : 0;
    }
    int[] parent = UnionFind.singletons(new int[0], kinds.length);
    for (int border = 0; border < scene.ties.length; border++) {
      int a = scene.borders.pairs.first[border];
      int b = scene.borders.pairs.second[border];
      if (free[a] > 0 && free[b] > 0 && kinds[a] == kinds[b]) {
        UnionFind.union(parent, a, b);
      }
    }
    Arrays.setAll(parent, region -> UnionFind.root(parent, region));
    int[] numbers = new int[scene.size()];
    Arrays.setAll(numbers, p -> values[p] == rest && isLike(scene, p) ? parent[regionOf[p]] : NONE);
    List<PixelSet> patches =
        new ArrayList<>(Arrays.asList(PixelSet.allOf(numbers, kinds.length, scene)));
    patches.removeIf(patch -> patch.area() <= leastArea);
    return patches;
  }

  /** Takes a stranger for a twin if it is like an object, and too large to be a part of that. */
  void meet(PixelSet stranger, Scene scene, List<Target> targets) {
    for (Target target : targets) {
      if (!target.isLost
          && stranger.area() + target.trajectory.outline.area() > 1.4 * target.fullArea
          && stranger.area() < 3 * target.fullArea
          && target.likeness(scene, stranger) >= ALIKE) {
        twins.add(new Twin(stranger, target));
        return;
      }
    }
  }

  /** Returns whether a twin in view covers much of a patch. */
  boolean isTwin(PixelSet patch) {
    return twins.stream()
            .filter(twin -> twin.trajectory.framesUnseen == 0)
            .flatMapToInt(twin -> Arrays.stream(twin.trajectory.outline.pixels))
            .filter(p -> Arrays.binarySearch(patch.pixels, p) >= 0)
            .count()
        > patch.area() / 4;
  }
}
