package io.amrcv.amr.video.internal.follow;

import java.util.Arrays;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/** An object's outline when it was last on its own, and where its velocity takes that. */
final class Trajectory {
  PixelSet outline;

  /** Whether a {@link Contact} has placed it in the frame in hand. */
  boolean isHeld;

  int framesUnseen;

  /** From the outline's place to the one that is expected in the frame in hand. */
  private final Point shift = new Point();

  private final Point velocity = new Point();
  private boolean hasMoved;

  Trajectory(PixelSet outline) {
    this.outline = outline;
  }

  /** Begins the next frame. */
  void advance() {
    shift.x += velocity.x;
    shift.y += velocity.y;
    isHeld = false;
    framesUnseen++;
  }

  /** Takes the outline that the frame shows, unless that is only its share of a contact. */
  void see(PixelSet seen) {
    if (!isHeld) {
      Point expected = centre();
      double rate = (hasMoved ? 0.5 : 1) / Math.max(1, framesUnseen);
      velocity.x += rate * (seen.centre.x - expected.x);
      velocity.y += rate * (seen.centre.y - expected.y);
      hasMoved = true;
      outline = seen;
      shift.x = 0;
      shift.y = 0;
    }
    framesUnseen = 0;
  }

  /** Corrects the expected place, and the velocity a little. */
  void hold(int dx, int dy) {
    shift.x += dx;
    shift.y += dy;
    velocity.x += 0.2 * dx;
    velocity.y += 0.2 * dy;
    isHeld = true;
    framesUnseen = 0;
  }

  Point centre() {
    return new Point(outline.centre.x + shift.x, outline.centre.y + shift.y);
  }

  double distanceTo(PixelSet patch) {
    return Math.hypot(patch.centre.x - centre().x, patch.centre.y - centre().y);
  }

  /** Returns the expected box, wider by a margin on each side. */
  Rect box(int margin) {
    Rect box = outline.box;
    return new Rect(
        box.x + (int) Math.round(shift.x) - margin,
        box.y + (int) Math.round(shift.y) - margin,
        box.width + 2 * margin,
        box.height + 2 * margin);
  }

  /** Returns the expected pixels that lie in the frame after a further move. */
  int[] pixels(int moveX, int moveY, Scene scene) {
    int dx = (int) Math.round(shift.x) + moveX;
    int dy = (int) Math.round(shift.y) + moveY;
    int[] moved = new int[outline.area()];
    int count = 0;
    for (int p : outline.pixels) {
      int x = p % outline.width + dx;
      int y = p / outline.width + dy;
      if (x >= 0 && y >= 0 && x < scene.width() && y < scene.height()) {
        moved[count++] = y * scene.width() + x;
      }
    }
    return Arrays.copyOf(moved, count);
  }
}
