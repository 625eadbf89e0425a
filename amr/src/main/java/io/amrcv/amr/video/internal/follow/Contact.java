package io.amrcv.amr.video.internal.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/**
 * Like objects that touch. Neither colour nor flow can tell them apart, so each keeps to its
 * course: their earlier outlines, which may overlap, are fitted to the pixels that they have
 * between them.
 */
final class Contact {
  /** Objects whose boxes are nearer than twice this are in contact. */
  private static final int NEAR = 2;

  private static final int MOST_STEPS = 6;

  /** With a worse IoU, the objects have changed their shapes, and the outlines say nothing. */
  private static final double LEAST_FIT = 0.7;

  private final List<Trajectory> trajectories = new ArrayList<>();
  private final List<Integer> labels = new ArrayList<>();

  /** Adds an object, and the label for its pixels. */
  void add(Trajectory trajectory, int label) {
    trajectories.add(trajectory);
    labels.add(label);
  }

  int size() {
    return trajectories.size();
  }

  boolean touches(Trajectory trajectory) {
    Rect box = trajectory.box(NEAR);
    return trajectories.stream()
        .map(own -> own.box(NEAR))
        .anyMatch(
            own ->
                own.x < box.br().x
                    && box.x < own.br().x
                    && own.y < box.br().y
                    && box.y < own.br().y);
  }

  /** Shares out the pixels near the objects that have one of their labels and pass the test. */
  void settle(Scene scene, int[] values, IntPredicate isObject) {
    boolean[] shared = new boolean[scene.size()];
    int area = 0;
    for (Trajectory trajectory : trajectories) {
      for (int p : scene.pixelsOf(trajectory.box(MOST_STEPS))) {
        if (!shared[p] && labels.contains(values[p]) && isObject.test(p)) {
          shared[p] = true;
          area++;
        }
      }
    }
    int[] covers = new int[scene.size()];
    int[][] moves = fit(scene, shared, covers);
    int both = 0;
    int either = area;
    for (int p = 0; p < covers.length; p++) {
      both += covers[p] > 0 && shared[p] ? 1 : 0;
      either += covers[p] > 0 && !shared[p] ? 1 : 0;
    }
    if (both > LEAST_FIT * either) {
      for (int i = 0; i < size(); i++) {
        trajectories.get(i).hold(moves[i][0], moves[i][1]);
      }
      shareOut(scene, shared, covers, values);
    }
  }

  /** Moves each outline a pixel at a time while that helps, and counts those on each pixel. */
  private int[][] fit(Scene scene, boolean[] shared, int[] covers) {
    int[][] moves = new int[size()][2];
    trajectories.forEach(
        trajectory -> Arrays.stream(trajectory.pixels(0, 0, scene)).forEach(p -> covers[p]++));
    boolean improves = true;
    for (int step = 0; step < MOST_STEPS && improves; step++) {
      improves = false;
      for (int i = 0; i < size(); i++) {
        Trajectory trajectory = trajectories.get(i);
        int[] from = moves[i];
        int[] pixels = trajectory.pixels(from[0], from[1], scene);
        Arrays.stream(pixels).forEach(p -> covers[p]--);
        // A step must gain more than ragged outlines alone would.
        double most = merit(pixels, shared, covers) + trajectory.outline.diameter() / 4;
        for (int way = 0; way < 9; way++) {
          int[] move = {from[0] + way % 3 - 1, from[1] + way / 3 - 1};
          int[] moved = trajectory.pixels(move[0], move[1], scene);
          double merit = merit(moved, shared, covers);
          if (merit > most) {
            most = merit;
            pixels = moved;
            moves[i] = move;
            improves = true;
          }
        }
        Arrays.stream(pixels).forEach(p -> covers[p]++);
      }
    }
    return moves;
  }

  private static int merit(int[] pixels, boolean[] shared, int[] covers) {
    int merit = 0;
    for (int p : pixels) {
      merit += !shared[p] ? -1 : covers[p] == 0 ? 1 : 0;
    }
    return merit;
  }

  private void shareOut(Scene scene, boolean[] shared, int[] covers, int[] values) {
    for (int p = 0; p < shared.length; p++) {
      if (shared[p] && covers[p] != 1) {
        values[p] = labels.get(nearest(p % scene.width(), p / scene.width()));
      }
    }
    for (int i = 0; i < size(); i++) {
      for (int p : trajectories.get(i).pixels(0, 0, scene)) {
        values[p] = shared[p] && covers[p] == 1 ? labels.get(i) : values[p];
      }
    }
  }

  private int nearest(int x, int y) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size(); i++) {
      Point centre = trajectories.get(i).centre();
      Rect box = trajectories.get(i).outline.box;
      double distance = Math.hypot((x - centre.x) / box.width, (y - centre.y) / box.height);
      nearest = distance < least ? i : nearest;
      least = Math.min(least, distance);
    }
    return nearest;
  }
}
