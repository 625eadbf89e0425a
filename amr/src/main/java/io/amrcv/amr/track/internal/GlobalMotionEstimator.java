package io.amrcv.amr.track.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.opencv.core.Point;

/**
 * Finds a change of velocity that many objects share, as when a belt starts or stops or the camera
 * is knocked, and corrects the predictions for it.
 *
 * <p>Like objects that move further than their spacing cannot be linked one by one. But every pair
 * of a track and a blob near it votes for the shift that would explain it, and only the true one
 * gets a vote from each track. What that leaves unexplained may have a shift of its own.
 */
final class GlobalMotionEstimator {
  private static final int MOST_CROWDS = 3;
  private static final int PEAKS = 4;

  /** The least share of the objects that make a crowd. */
  private static final double LEAST_SHARE = 0.35;

  /** The velocity of the crowd when it last moved, which it is likely to take up again. */
  private final Point cruise = new Point();

  private static final class Pair {
    final int track;
    final int blob;
    final Point surprise;

    Pair(int track, int blob, Point surprise) {
      this.track = track;
      this.blob = blob;
      this.surprise = surprise;
    }
  }

  /** Takes tracks whose steps are predicted from their own velocities. */
  void correct(List<Track> tracks, List<Blob> blobs, AssociationCost costs, double frames) {
    List<Track> open = new ArrayList<>(tracks);
    open.removeIf(track -> track.missed > 0);
    List<Blob> free = new ArrayList<>(blobs);
    Map<Track, Point> settled = new HashMap<>();
    List<Poll> polls = new ArrayList<>();
    List<Point> shifts = new ArrayList<>();
    Point main = new Point();
    for (int crowd = 0; crowd < MOST_CROWDS && !open.isEmpty() && !free.isEmpty(); crowd++) {
      polls.add(new Poll(open, free, costs, frames));
      Trial best = polls.get(crowd).best(crowd == 0);
      if (!best.shift.equals(new Point())) {
        shifts.add(best.shift);
      }
      main = crowd == 0 ? best.shift : main;
      // A loose fit to a shift may be chance, so such a track can still join another crowd.
      double least = best.shift.equals(new Point()) ? Trial.LOOSE : Trial.CLOSE;
      List<Track> explained = new ArrayList<>();
      List<Track> others = new ArrayList<>();
      for (int i = 0; i < open.size(); i++) {
        (best.ofTracks[i] > least ? explained : others).add(open.get(i));
      }
      explained.forEach(track -> apply(best.shift, track, frames));
      explained.forEach(track -> settled.put(track, best.shift));
      open = others;
      List<Blob> left = new ArrayList<>();
      for (int i = 0; i < free.size(); i++) {
        if (best.ofBlobs[i] <= least) {
          left.add(free.get(i));
        }
      }
      free = left;
      if (crowd == 0 && !explained.isEmpty()) {
        noteCruise(explained, costs);
      }
      if (explained.isEmpty()) {
        break;
      }
    }
    for (Track track : tracks) {
      if (!settled.containsKey(track)) {
        apply(main, track, frames);
        settled.put(track, main);
      }
    }
    if (shifts.size() > 1) {
      regroup(polls.get(0), shifts, settled);
    }
  }

  /** The first crowd can take a member of another by chance, so each joins the one it fits best. */
  private static void regroup(Poll all, List<Point> shifts, Map<Track, Point> taken) {
    for (Point shift : shifts) {
      double[] fits = all.trial(shift).ofTracks;
      Map<Point, double[]> rivals = new HashMap<>();
      for (int i = 0; i < fits.length; i++) {
        Track track = all.tracks.get(i);
        Point own = taken.getOrDefault(track, shift);
        double ownFit = rivals.computeIfAbsent(own, other -> all.trial(other).ofTracks)[i];
        if (fits[i] > Math.max(Trial.CLOSE, ownFit)) {
          apply(new Point(shift.x - own.x, shift.y - own.y), track, all.frames);
          taken.put(track, shift);
        }
      }
    }
  }

  private void noteCruise(List<Track> crowd, AssociationCost costs) {
    Point velocity = medianVelocity(crowd);
    if (Math.hypot(velocity.x, velocity.y) > 0.3 * costs.diameter()) {
      cruise.x = velocity.x;
      cruise.y = velocity.y;
    }
  }

  static Point medianVelocity(List<Track> tracks) {
    return new Point(
        AssociationCost.median(tracks.stream().mapToDouble(track -> track.velocity.x).toArray()),
        AssociationCost.median(tracks.stream().mapToDouble(track -> track.velocity.y).toArray()));
  }

  private static void apply(Point shift, Track track, double frames) {
    if (shift.x != 0 || shift.y != 0) {
      track.step.x += shift.x;
      track.step.y += shift.y;
      track.velocity.x = track.step.x / frames;
      track.velocity.y = track.step.y / frames;
    }
  }

  /** How well one shift explains each track and each blob, from 0 to 1. */
  private static final class Trial {
    static final double LOOSE = 0.1;
    static final double CLOSE = 0.6;

    final Point shift;
    final double[] ofTracks;
    final double[] ofBlobs;
    double support;

    /** How many objects would have vanished from mid-picture, and how many appeared there. */
    double vanished;

    double appeared;

    Trial(Point shift, int tracks, int blobs) {
      this.shift = shift;
      ofTracks = new double[tracks];
      ofBlobs = new double[blobs];
    }

    double score() {
      return support - (vanished + appeared) / 2;
    }
  }

  private final class Poll {
    final List<Track> tracks;
    final List<Blob> blobs;
    final List<Pair> pairs = new ArrayList<>();
    final double tolerance;
    final double reach;
    final double frames;
    final Point usualStep;

    Poll(List<Track> tracks, List<Blob> blobs, AssociationCost costs, double frames) {
      this.tracks = tracks;
      this.blobs = blobs;
      this.frames = frames;
      Point velocity = medianVelocity(tracks);
      usualStep = new Point(frames * velocity.x, frames * velocity.y);
      tolerance =
          Math.max(0.15 * costs.diameter(), Math.min(costs.scatter(), 0.3 * costs.diameter()));
      reach =
          Math.max(
              AssociationCost.REACH * costs.diameter(),
              Math.min(
                  3 * AssociationCost.REACH * costs.diameter(),
                  costs.diameter() + frames * Math.hypot(cruise.x, cruise.y)));
      Grid<Integer> grid = new Grid<>(reach);
      for (int i = 0; i < blobs.size(); i++) {
        grid.add(blobs.get(i).x(), blobs.get(i).y(), i);
      }
      for (int i = 0; i < tracks.size(); i++) {
        Track track = tracks.get(i);
        for (int blob : grid.near(track.expectedX(), track.expectedY(), reach)) {
          Point surprise = track.surprise(blobs.get(blob));
          if (surprise.dot(surprise) < reach * reach) {
            pairs.add(new Pair(i, blob, surprise));
          }
        }
      }
    }

    /** Among evenly spaced objects several shifts fit alike, so the likelier ones come first. */
    Trial best(boolean isFirst) {
      Trial calm = trial(new Point());
      double fewer = Math.min(tracks.size(), blobs.size());
      if (calm.vanished + calm.appeared < 0.2 * calm.support) {
        return calm;
      }
      List<Point> guesses = new ArrayList<>();
      guesses.add(new Point(-usualStep.x, -usualStep.y));
      guesses.add(new Point(frames * cruise.x - usualStep.x, frames * cruise.y - usualStep.y));
      guesses.addAll(peaks());
      Trial best = calm;
      double bar = calm.score() + 0.5 + 0.1 * fewer;
      for (Point guess : guesses) {
        Trial trial = trial(refined(guess));
        boolean isCrowd = trial.support >= Math.max(isFirst ? 1.7 : 3.5, LEAST_SHARE * fewer);
        boolean explainsAll =
            isFirst
                && calm.vanished > 0.5
                && trial.vanished + trial.appeared < 0.5
                && trial.support > 0.5;
        if ((isCrowd || explainsAll) && trial.score() > bar) {
          best = trial;
          bar = trial.score() + 0.05 * fewer;
        }
      }
      return best;
    }

    private double fit(Pair pair, Point shift) {
      double x = (pair.surprise.x - shift.x) / tolerance;
      double y = (pair.surprise.y - shift.y) / tolerance;
      return x * x + y * y > 16 ? 0 : Math.exp(-(x * x + y * y) / 2);
    }

    private Trial trial(Point shift) {
      Trial trial = new Trial(shift, tracks.size(), blobs.size());
      for (Pair pair : pairs) {
        double fit = fit(pair, shift);
        trial.ofTracks[pair.track] = Math.max(trial.ofTracks[pair.track], fit);
        trial.ofBlobs[pair.blob] = Math.max(trial.ofBlobs[pair.blob], fit);
      }
      for (int i = 0; i < tracks.size(); i++) {
        Track track = tracks.get(i);
        double dx = track.offset.x + track.step.x + shift.x;
        double dy = track.offset.y + track.step.y + shift.y;
        trial.support += trial.ofTracks[i];
        trial.vanished += track.shape.fitsView(dx, dy) ? 1 - trial.ofTracks[i] : 0;
      }
      for (int i = 0; i < blobs.size(); i++) {
        Blob blob = blobs.get(i);
        boolean wasInView =
            !blob.isCut() && blob.fitsView(-usualStep.x - shift.x, -usualStep.y - shift.y);
        trial.appeared += wasInView ? 1 - trial.ofBlobs[i] : 0;
      }
      return trial;
    }

    /** Moves a guess to the mean of the votes near it. */
    private Point refined(Point guess) {
      Point shift = guess;
      for (int round = 0; round < 2; round++) {
        double weights = 1e-6;
        Point sum = new Point(weights * shift.x, weights * shift.y);
        for (Pair pair : pairs) {
          double fit = fit(pair, shift);
          weights += fit;
          sum.x += fit * pair.surprise.x;
          sum.y += fit * pair.surprise.y;
        }
        shift = new Point(sum.x / weights, sum.y / weights);
      }
      return shift;
    }

    /** Returns the shifts with the most votes, the gentlest first. */
    private List<Point> peaks() {
      int half = (int) (reach / tolerance) + 3;
      int side = 2 * half + 1;
      double[] votes = new double[side * side];
      for (Pair pair : pairs) {
        int x = (int) Math.round(pair.surprise.x / tolerance) + half;
        int y = (int) Math.round(pair.surprise.y / tolerance) + half;
        for (int near = 0; near < 9; near++) {
          int dx = near % 3 - 1;
          int dy = near / 3 - 1;
          votes[(y + dy) * side + x + dx] += 1.0 / (1 + dx * dx + dy * dy);
        }
      }
      List<Point> peaks = new ArrayList<>();
      for (int peak = 0; peak < PEAKS; peak++) {
        int top = 0;
        for (int cell = 0; cell < votes.length; cell++) {
          top = votes[cell] > votes[top] ? cell : top;
        }
        if (votes[top] > 0) {
          int row = top / side;
          peaks.add(new Point((top % side - half) * tolerance, (row - half) * tolerance));
          for (int near = 0; near < 25; near++) {
            votes[Math.floorMod(top + (near / 5 - 2) * side + near % 5 - 2, votes.length)] = 0;
          }
        }
      }
      Collections.sort(peaks, (a, b) -> Double.compare(a.dot(a), b.dot(b)));
      return peaks;
    }
  }
}
