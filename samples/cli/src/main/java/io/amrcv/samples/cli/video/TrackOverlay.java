package io.amrcv.samples.cli.video;

import io.amrcv.amr.TrackedObject;
import io.amrcv.amr.draw.LabelPainter;
import java.util.List;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Adds the trails, the lines and the running counts to a frame's overlay. */
final class TrackOverlay {
  private static final int FONT = Imgproc.FONT_HERSHEY_SIMPLEX;
  private static final Scalar LINE = new Scalar(0, 255, 255, 255);
  private static final Scalar BLACK = new Scalar(0, 0, 0, 255);

  /** In diameters. Longer trails would hide a fast belt. */
  private static final double LONGEST_TRAIL = 3;

  private TrackOverlay() {}

  static void draw(Mat picture, VideoStage.Tally tally) {
    double scale = Math.max(0.4, Math.sqrt(picture.size().area()) / 1000);
    int stroke = (int) Math.max(1, 1.8 * scale);
    tally.objects().forEach(object -> drawTrail(picture, object, stroke));
    for (VideoStage.Crossings own : tally.lines()) {
      Point from = own.line().from();
      Point to = own.line().to();
      Imgproc.line(picture, from, to, LINE, stroke + 1);
      Point middle = new Point((from.x + to.x) / 2, (from.y + to.y) / 2);
      double reach = 40 * scale / Math.hypot(to.x - from.x, to.y - from.y);
      Point ahead =
          new Point(middle.x + reach * (to.y - from.y), middle.y - reach * (to.x - from.x));
      Imgproc.arrowedLine(picture, middle, ahead, LINE, stroke + 1, Imgproc.LINE_8, 0, 0.4);
    }
    double top = write(picture, "objects " + tally.count(), 0, scale, stroke);
    for (VideoStage.Crossings own : tally.lines()) {
      String text = "forward " + own.forward() + ", backward " + own.backward();
      top = write(picture, text, top, scale, stroke);
    }
  }

  /** The trail starts at the object's rim, so that it does not strike the number through. */
  private static void drawTrail(Mat picture, TrackedObject object, int stroke) {
    int rgb = LabelPainter.colourOf(object.label());
    Scalar colour = new Scalar(rgb & 0xFF, (rgb >> 8) & 0xFF, rgb >> 16, 255);
    List<Point> trail = object.trail();
    double radius = Math.sqrt(object.area() / Math.PI);
    double length = 0;
    for (int i = trail.size() - 1; i > 0 && length < 2 * LONGEST_TRAIL * radius; i--) {
      Point near = trail.get(i);
      Point far = trail.get(i - 1);
      double step = Math.hypot(far.x - near.x, far.y - near.y);
      double hidden = Math.max(0, 0.6 * radius - length);
      if (step > hidden) {
        double share = hidden / step;
        Point start =
            new Point(near.x + share * (far.x - near.x), near.y + share * (far.y - near.y));
        Imgproc.line(picture, start, far, colour, stroke);
      }
      length += step;
    }
  }

  /** Writes a row on a black plate at the left, and returns where the next row begins. */
  private static double write(Mat picture, String text, double top, double scale, int stroke) {
    Size size = Imgproc.getTextSize(text, FONT, scale, stroke, new int[1]);
    double margin = size.height / 2;
    Point end = new Point(size.width + 2 * margin, top + size.height + 2 * margin);
    Imgproc.rectangle(picture, new Point(0, top), end, BLACK, Imgproc.FILLED);
    Point base = new Point(margin, end.y - margin);
    Imgproc.putText(picture, text, base, FONT, scale, Scalar.all(255), stroke, Imgproc.LINE_AA);
    return end.y;
  }
}
