package io.amrcv.amr.metrics;

import io.amrcv.amr.internal.Assignment;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Overlaps;
import io.amrcv.amr.internal.PairIndex;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import org.opencv.core.Mat;

/**
 * How well the objects of one film keep their labels. In labels and truths alike, 0 is the
 * background. Two masks match when their intersection over union is over one half. An instance is
 * for one thread.
 *
 * <pre>{@code
 * TrackScores scores = new TrackScores();
 * scores.add(labels, markers); // for each frame
 * double quality = scores.idf1();
 * }</pre>
 */
public final class TrackScores {
  private final PairIndex ourTracks = new PairIndex();
  private final PairIndex trueTracks = new PairIndex();

  /** In how many frames each of our tracks matches each true one. */
  private final Overlaps matches = new Overlaps();

  private long masks;

  /** Starts with no frames. */
  public TrackScores() {}

  /** Adds a frame: two images of one channel of integers and one size. */
  public void add(Mat labels, Mat truth) {
    try (MatScope scope = new MatScope()) {
      LabelIndex ours = new LabelIndex(scope);
      LabelIndex theirs = new LabelIndex(scope);
      ours.read("labels", labels, true);
      theirs.read("truth", truth, true);
      Checks.sameSize("labels", labels, "the truth", truth);
      Overlaps shared = new Overlaps();
      shared.count(ours.regionOf, theirs.regionOf, ours.width * ours.height);
      int[] ourAreas = ours.areas();
      int[] trueAreas = theirs.areas();
      for (int pair = 0; pair < shared.pairs.count; pair++) {
        int our = shared.pairs.first[pair];
        int their = shared.pairs.second[pair];
        long union = (long) ourAreas[our] + trueAreas[their] - shared.pixels[pair];
        if (our != ours.outside && their != theirs.outside && 2L * shared.pixels[pair] > union) {
          matches.add(
              ourTracks.numberOf(0, ours.labels[our]),
              trueTracks.numberOf(0, theirs.labels[their]),
              1);
        }
      }
      masks += ours.regionCount() + theirs.regionCount();
    }
  }

  /**
   * Returns IDF1 (Ristani et al., ECCV 2016): the F1 score of the masks, when each true track may
   * match only one label in the whole film. 1 is best, and is also the score of a film that rightly
   * has no objects.
   */
  public double idf1() {
    Assignment assignment = new Assignment(ourTracks.count, trueTracks.count);
    for (int pair = 0; pair < matches.pairs.count; pair++) {
      assignment.offer(matches.pairs.first[pair], matches.pairs.second[pair], matches.pixels[pair]);
    }
    int[] partners = assignment.solve();
    long kept = 0;
    for (int pair = 0; pair < matches.pairs.count; pair++) {
      if (partners[matches.pairs.first[pair]] == matches.pairs.second[pair]) {
        kept += matches.pixels[pair];
      }
    }
    return f1Of(kept);
  }

  /** Returns the F1 score of the masks whatever their labels, which perfect tracking would give. */
  public double detectionF1() {
    return f1Of(Arrays.stream(matches.pixels, 0, matches.pairs.count).asLongStream().sum());
  }

  private double f1Of(long matched) {
    return masks == 0 ? 1 : 2.0 * matched / masks;
  }
}
