package io.amrcv.amr.video.internal.follow;

import io.amrcv.amr.cut.internal.Clicks;
import io.amrcv.amr.cut.internal.FullOutline;
import io.amrcv.amr.cut.internal.MaskLogits;
import io.amrcv.amr.cut.internal.MaskPredictor;
import io.amrcv.opencv.MatScope;
import java.util.Arrays;
import java.util.Collections;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Decides which object each pixel is. Every pixel near an object gets log odds from the last
 * outline carried by flow, from the object's colours and from its movement. These are averaged over
 * fine regions, which pull on one another across weak edges. The cutting network then outlines the
 * object in the box of that result, and its opinion, which owes nothing to earlier frames, is
 * added.
 */
final class MaskPropagator implements AutoCloseable {
  private static final double OUTLINE_WEIGHT = 1.8;
  private static final double COLOUR_WEIGHT = 1.1;
  private static final double MOTION_WEIGHT = 0.6;

  /** What stands still is no part of a moving object, even if the outline has leaked onto it. */
  private static final double STILL_WEIGHT = 3;

  /** An object of this share of the frame spoils the measure of the background's movement. */
  private static final double LARGE = 0.15;

  /** The network's weights for and against a pixel. It is apt to leave limbs out. */
  private static final double NETWORK_FOR = 0.4;

  private static final double NETWORK_AGAINST = 0.3;

  /** How far a pixel's own evidence counts against its fine region's. */
  private static final double DETAIL = 0.6;

  private static final double EVIDENCE_LIMIT = 3;
  private static final double PULL = 12;
  private static final double BLUR = 2.5;
  private static final double TRUST_WHERE_CHANGED = 0.5;
  private static final double FAR = -OUTLINE_WEIGHT - 1;
  private static final int ROUNDS = 8;

  /** The network gets no smaller box, in pixels each way. */
  private static final int LEAST_BOX = 6;

  /** The box is wider by this share on each side, or the outline could only ever shrink. */
  private static final double SLACK = 0.1;

  private static final Clicks NO_CLICKS =
      new Clicks(Collections.emptyList(), Collections.emptyList(), Collections.emptyList());

  private final Scene scene;
  private final MaskPredictor predictor = new MaskPredictor();

  /** The object of each pixel so far, and its log odds. */
  private int[] winners = {};

  private float[] highest = {};

  MaskPropagator(Scene scene) {
    this.scene = scene;
  }

  /** Takes the last labels carried into this frame, and returns this frame's. */
  int[] vote(Iterable<Target> targets, int[] carried, int rest) {
    winners = new int[scene.size()];
    highest = new float[scene.size()];
    Arrays.setAll(winners, p -> scene.fragments.regionOf[p] == scene.fragments.outside ? 0 : rest);
    for (Target target : targets) {
      PixelSet expected = PixelSet.of(target.label, carried, scene);
      if (expected.area() > 0) {
        voteFor(target, expected, carried);
      }
    }
    return winners;
  }

  private void voteFor(Target target, PixelSet expected, int[] carried) {
    int[] regionOf = scene.fragments.regionOf;
    Rect window = scene.around(expected.box, Target.MARGIN);
    int[] pixels = scene.pixelsOf(window);
    float[] outline = blurredOutline(target, carried, pixels, window);
    float[] evidence = evidence(target, carried, pixels, outline);
    // Flow is blurred at outlines, so movement speaks only for whole regions.
    double[] moving = meanByRegion(pixels, movement(target, expected, pixels, outline), 0);
    double[] own = meanByRegion(pixels, evidence, FAR);
    double[] first = pulledTogether(own, moving);
    PixelSet rough =
        new PixelSet(
            Arrays.stream(pixels).filter(p -> first[regionOf[p]] > 0).toArray(), scene.width());
    double[] odds = first;
    if (Math.min(rough.box.width, rough.box.height) >= LEAST_BOX) {
      addOpinion(target, rough, pixels, evidence);
      own = meanByRegion(pixels, evidence, FAR);
      odds = pulledTogether(own, moving);
    }
    for (int i = 0; i < pixels.length; i++) {
      int p = pixels[i];
      float here = (float) (odds[regionOf[p]] + DETAIL * (evidence[i] - own[regionOf[p]]));
      if (here > highest[p] && winners[p] != 0) {
        highest[p] = here;
        winners[p] = target.label;
      }
    }
  }

  private float[] evidence(Target target, int[] carried, int[] pixels, float[] outline) {
    float[] byColour = target.colours.logOdds(EVIDENCE_LIMIT);
    float[] evidence = new float[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      int p = pixels[i];
      // Where the picture has changed, flow has failed or something else has come into view.
      double trust = scene.changed[p] != 0 && outline[i] > 0.5 ? TRUST_WHERE_CHANGED : 1;
      evidence[i] =
          (float)
              (trust * OUTLINE_WEIGHT * (2 * outline[i] - 1)
                  + COLOUR_WEIGHT * byColour[scene.colourBins[p]]
                  + (carried[p] == Distractors.TWIN ? FAR : 0));
    }
    return evidence;
  }

  private double[] meanByRegion(int[] pixels, float[] evidence, double elsewhere) {
    double[] odds = new double[scene.fragments.count];
    for (int i = 0; i < pixels.length; i++) {
      odds[scene.fragments.regionOf[pixels[i]]] += evidence[i] - elsewhere;
    }
    Arrays.setAll(odds, region -> odds[region] / scene.areas[region] + elsewhere);
    return odds;
  }

  private void addOpinion(Target target, PixelSet rough, int[] pixels, float[] evidence) {
    Rect box = rough.box;
    Rect2d loose =
        new Rect2d(
            box.x - SLACK * box.width,
            box.y - SLACK * box.height,
            (1 + 2 * SLACK) * box.width,
            (1 + 2 * SLACK) * box.height);
    MaskLogits logits = predictor.inBox(scene.picture, loose, NO_CLICKS);
    FullOutline outline = new FullOutline(logits, scene.picture, scene.none);
    if (Double.isNaN(target.agreement)) {
      long both = Arrays.stream(rough.pixels).filter(p -> opinion(outline, p) > 0).count();
      long area = Arrays.stream(pixels).filter(p -> opinion(outline, p) > 0).count();
      target.agreement = (double) both / (area + rough.area() - both);
    }
    // The network does not know every kind of object, nor that only a part of one was marked.
    double trust = Math.pow(target.agreement / 0.8, 3);
    for (int i = 0; i < pixels.length; i++) {
      double opinion = opinion(outline, pixels[i]);
      evidence[i] += (float) (trust * opinion * (opinion > 0 ? NETWORK_FOR : NETWORK_AGAINST));
    }
  }

  private double opinion(FullOutline outline, int pixel) {
    Rect part = outline.part;
    int x = pixel % scene.width() - part.x;
    int y = pixel / scene.width() - part.y;
    return x >= 0 && y >= 0 && x < part.width && y < part.height
        ? Math.max(-EVIDENCE_LIMIT, Math.min(EVIDENCE_LIMIT, outline.logOdds[y * part.width + x]))
        : -EVIDENCE_LIMIT;
  }

  private static float[] blurredOutline(Target target, int[] carried, int[] pixels, Rect window) {
    float[] outline = new float[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      outline[i] = carried[pixels[i]] == target.label ? 1 : 0;
    }
    try (MatScope scope = new MatScope()) {
      Mat mat = scope.own(new Mat(window.size(), CvType.CV_32FC1));
      mat.put(0, 0, outline);
      double deviation = Math.min(BLUR, 0.5 + Math.sqrt(target.recentArea) / 12);
      Imgproc.GaussianBlur(mat, mat, new Size(), deviation);
      mat.get(0, 0, outline);
    }
    return outline;
  }

  private float[] movement(Target target, PixelSet expected, int[] pixels, float[] outline) {
    Histogram seen = new Histogram(Scene.MOTION_SIDE * Scene.MOTION_SIDE);
    for (int i = 0; i < pixels.length; i++) {
      seen.add(
          scene.motionBins[pixels[i]],
          Math.max(0, 2 * outline[i] - 1),
          Math.max(0, 1 - 2 * outline[i]));
    }
    seen.finish(Scene.MOTION_SIDE, 2);
    float[] odds = seen.logOdds(EVIDENCE_LIMIT);
    double now = Arrays.stream(expected.pixels).mapToDouble(scene::moving).average().orElse(0);
    target.moving = Math.max(now, target.moving + 0.2 * (now - target.moving));
    double detector = STILL_WEIGHT * Math.max(0, 1 - expected.area() / (LARGE * scene.size()));
    float[] evidence = new float[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      double lag = Math.max(0, 0.8 * target.moving - scene.moving(pixels[i]));
      evidence[i] = (float) (MOTION_WEIGHT * odds[scene.motionBins[pixels[i]]] - detector * lag);
    }
    return evidence;
  }

  private double[] pulledTogether(double[] looks, double[] moving) {
    double[] own = new double[looks.length];
    Arrays.setAll(own, region -> looks[region] + moving[region]);
    double[] odds = own.clone();
    double[] leaning = new double[own.length];
    for (int round = 0; round < ROUNDS; round++) {
      Arrays.setAll(
          leaning, region -> (leaning[region] + odds[region] / (1 + Math.abs(odds[region]))) / 2);
      System.arraycopy(own, 0, odds, 0, own.length);
      for (int border = 0; border < scene.ties.length; border++) {
        int a = scene.borders.pairs.first[border];
        int b = scene.borders.pairs.second[border];
        if (a != scene.fragments.outside && b != scene.fragments.outside) {
          odds[a] += PULL * scene.ties[border] * leaning[b] / scene.areas[a];
          odds[b] += PULL * scene.ties[border] * leaning[a] / scene.areas[b];
        }
      }
    }
    return odds;
  }

  @Override
  public void close() {
    predictor.close();
  }
}
