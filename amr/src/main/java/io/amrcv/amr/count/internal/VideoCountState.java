package io.amrcv.amr.count.internal;

import io.amrcv.opencv.Frame;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;

/**
 * What a counter holds from one frame of a video to the next: the objects' size, the contrast, and
 * how sure the objects are. Guessed afresh, these would make the outlines flicker, and would have
 * the grain of an empty belt counted.
 */
public final class VideoCountState {
  /** An object that is this sure and wholly in view tells the size. */
  private static final double CLEAR = 0.7;

  /** The size is held after so many looks that showed such objects, or so many objects. */
  private static final int ENOUGH_LOOKS = 3;

  private static final int ENOUGH_OBJECTS = 8;

  /** Until then it is sought this often, and whenever the contrast changes by this factor. */
  private static final int FRAMES_A_LOOK = 60;

  private static final double NEW_CONTRAST = 1.15;

  /**
   * The frame that warnings are drawn from has a few whole objects, and is among so many with any.
   */
  private static final int FRAMES_JUDGED = 10;

  /** A picture of less contrast, in levels, may be mere grain, so only clear objects count. */
  private static final double FAINT = 10;

  /** Objects under this confidence were kept only because a track may be waiting for them. */
  public double leastSure;

  /** Whether the last frame showed enough to warn of the count's quality. */
  public boolean isTelling;

  /** The diameter that is held, or 0 while nothing has been seen. */
  public double diameter;

  /** The same after the last frame, for other threads. */
  volatile double heldDiameter;

  private int framesToJudge = FRAMES_JUDGED;
  private double usualBar;
  private int clearLooks;
  private int clearObjects;
  private int sinceLook = FRAMES_A_LOOK;
  private double spreadAtLook;
  private volatile double spread;

  /** Finds the next frame's objects. The given size is 0 if it is to be found. */
  public void find(
      InstanceSegmenter instances, Frame frame, double givenSize, MapsAhead.@Nullable Maps ready) {
    Contrast contrast = new Contrast(frame.image());
    double own = contrast.spread[0];
    steadied(contrast);
    boolean looks = givenSize == 0 && isLookDue(own);
    instances.stitcher.keepsDoubtful = !looks && framesToJudge == 0;
    diameter = givenSize > 0 ? givenSize : diameter;
    if (looks) {
      instances.find(frame, contrast);
      learnSize(instances, own);
    } else if (diameter > 0) {
      instances.find(frame, contrast, diameter, ready);
    } else {
      instances.findNothing(frame);
    }
    heldDiameter = diameter;
    boolean isFaint = own * (frame.image().depth() == CvType.CV_8U ? 1 : 255) < FAINT;
    isTelling = framesToJudge > 0 && !isFaint && instances.stitcher.wholeObjects(0) >= 3;
    framesToJudge = isTelling ? 0 : Math.max(0, framesToJudge - Math.min(1, instances.count()));
    if (instances.count() > 0) {
      // One frame's few doubtful objects must not lower the bar for themselves.
      usualBar = Math.max(instances.stitcher.leastSure, usualBar - 0.002 * instances.count());
      boolean mayBeEmpty = isFaint && instances.stitcher.judgesByPeers;
      leastSure = mayBeEmpty ? Math.max(CLEAR, usualBar) : usualBar;
      if (Arrays.stream(instances.confidences()).anyMatch(sure -> sure >= leastSure)) {
        double earlier = spread;
        spread = earlier + (earlier == 0 ? 1 : 0.1) * (own - earlier);
      }
    }
  }

  /** Keeps a frame's contrast from falling far below that of the frames with objects. */
  Contrast steadied(Contrast contrast) {
    Arrays.fill(contrast.spread, Math.max(contrast.spread[0], spread / 2));
    return contrast;
  }

  private boolean isLookDue(double now) {
    sinceLook++;
    if (clearLooks >= ENOUGH_LOOKS || clearObjects >= ENOUGH_OBJECTS) {
      return false;
    }
    return sinceLook >= (diameter == 0 || clearLooks > 0 ? 4 : FRAMES_A_LOOK)
        || Math.max(now / spreadAtLook, spreadAtLook / now) > NEW_CONTRAST;
  }

  private void learnSize(InstanceSegmenter instances, double now) {
    sinceLook = 0;
    spreadAtLook = now;
    int clear = instances.stitcher.wholeObjects(CLEAR);
    if (clear > 0) {
      clearLooks++;
      clearObjects += clear;
      double share = (double) clear / clearObjects;
      diameter = Math.pow(diameter, 1 - share) * Math.pow(instances.diameter, share);
    } else if (clearLooks == 0 && instances.count() > 0) {
      diameter = instances.diameter;
    }
  }
}
