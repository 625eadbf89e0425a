package io.amrcv.amr.video.internal.schedule;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * Says which frames of a video are analysed. The answer depends on the pictures alone, so a
 * schedule that sees them earlier on another thread gives the same.
 */
public final class Schedule extends Scratch {
  /** The frames from one key frame to the next, while much of the picture moves. */
  private static final int BUSY = 2;

  /** The same, while less than {@link #LITTLE} of it does. */
  private static final int CALM = 4;

  /** The same, while none does. This catches what is too faint to be seen as a change. */
  private static final int STILL = 50;

  private static final double LITTLE = 1 / 3.0;

  /** Whether the frame is to be analysed. */
  public boolean isKey;

  /** The box round all that has changed, at the working size. It is empty if nothing has. */
  public Rect stirred = new Rect();

  /**
   * The box round all that has changed since the last key frame, if that is enough to analyse. It
   * is empty if the whole picture is due.
   */
  public Rect part = new Rect();

  private final ChangeDetector detector = new ChangeDetector(scope);
  private final Mat lastValid = scope.newMat();
  private Size lastSize = new Size();
  private int sinceKey;
  private int sinceWhole;
  private Rect stale = new Rect();

  public Schedule(MatScope scope) {
    super(scope);
  }

  /** Takes the next frame. Unless the flow {@code carries} labels, any change makes it a key. */
  public void plan(Frame frame, boolean carries) {
    detector.compare(frame.bytes());
    // The picture does not show what has changed in these.
    boolean isNew = !frame.depth().empty() || !hasSameView(frame);
    stirred = isNew ? new Rect(0, 0, frame.image().cols(), frame.image().rows()) : detector.box;
    stale = Tiles.union(stale, stirred);
    int wait = stale.empty() ? STILL : !carries ? 1 : detector.share < LITTLE ? CALM : BUSY;
    isKey = isNew || ++sinceKey >= wait;
    boolean isDue = ++sinceWhole >= STILL && isKey;
    boolean isEnough =
        carries
            && !isNew
            && !isDue
            && !frame.isMasked()
            && DirtyRegionUpdater.repays(stale, frame.image().size());
    part = isEnough ? stale : new Rect();
    if (isKey) {
      sinceKey = 0;
      sinceWhole = isEnough ? sinceWhole : 0;
      stale = new Rect();
    }
    if (!rests()) {
      detector.keep();
    }
    lastSize = frame.depth().empty() ? frame.fullSize() : new Size();
    frame.fullValid().copyTo(lastValid);
  }

  /** Returns whether the last frame's labels will do for this one as they are. */
  public boolean rests() {
    return stirred.empty() && !isKey;
  }

  private boolean hasSameView(Frame frame) {
    Mat valid = frame.fullValid();
    return frame.fullSize().equals(lastSize)
        && valid.empty() == lastValid.empty()
        && (valid.empty() || Core.norm(valid, lastValid, Core.NORM_INF) == 0);
  }
}
