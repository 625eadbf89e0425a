package io.amrcv.amr.video.internal.follow;

/** What is known of one followed object: its colours, its size and its course. */
final class Target {
  private static final float OWN_LEARNING = 0.05f;
  private static final float AROUND_LEARNING = 0.15f;

  /** How far around it, in pixels, it is looked for and its surroundings are learnt. */
  static final int MARGIN = 24;

  /** An object is lost when under this share of its recent area is left. */
  static final double LEAST_LEFT = 0.05;

  final int label;
  final Histogram colours = new Histogram(Scene.COLOURS);

  /** Its colours when it was marked. */
  final Histogram marked;

  Trajectory trajectory;
  boolean isLost;

  /** The greatest of its areas, fading quickly and slowly. */
  double recentArea;

  double fullArea;

  /** How surely it has been moving against the background, from 0 to 1. */
  double moving;

  /** The IoU of the cutting network's first outline with it. */
  double agreement = Double.NaN;

  Target(int label, PixelSet patch, Scene scene) {
    this.label = label;
    trajectory = new Trajectory(patch);
    marked = scene.coloursOf(patch);
    isLost = patch.area() == 0;
    learn(scene, patch, 1, 1);
  }

  /** Learns from where the object is in this frame, or finds that it is lost. */
  void see(Scene scene, PixelSet patch) {
    boolean wasLost = isLost;
    isLost = isTooLittle(patch);
    if (!isLost) {
      if (wasLost) {
        trajectory = new Trajectory(patch);
      } else {
        trajectory.see(patch);
      }
      learn(scene, patch, OWN_LEARNING, wasLost ? 1 : AROUND_LEARNING);
      // Or else a part that it once missed would soon look like the surroundings.
      colours.learn(marked, OWN_LEARNING, 0);
    }
  }

  boolean isTooLittle(PixelSet patch) {
    return patch.area() <= LEAST_LEFT * recentArea;
  }

  private void learn(Scene scene, PixelSet patch, float ownRate, float aroundRate) {
    Histogram seen = new Histogram(Scene.COLOURS);
    for (int p : scene.pixelsOf(scene.around(patch.box, MARGIN))) {
      seen.add(scene.colourBins[p], 0, 1);
    }
    for (int p : patch.pixels) {
      seen.add(scene.colourBins[p], 1, -1);
    }
    seen.finish(Scene.COLOUR_SIDE, 3);
    colours.learn(seen, ownRate, aroundRate);
    recentArea = Math.max(patch.area(), 0.97 * recentArea);
    fullArea = Math.max(patch.area(), 0.99 * fullArea);
  }

  /** Returns how like its colours a patch's are, from 0 to 1. */
  double likeness(Scene scene, PixelSet patch) {
    return colours.likeness(scene.coloursOf(patch));
  }
}
