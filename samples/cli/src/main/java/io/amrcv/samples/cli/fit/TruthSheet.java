package io.amrcv.samples.cli.fit;

import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.Encoded;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** One picture of all the truths of a fit: objects are tinted, and the unlabelled is hatched. */
final class TruthSheet implements AutoCloseable {
  private static final int WIDEST = 4000;
  private static final int LARGEST_TILE = 640;
  private static final int CAPTION = 24;
  private static final int GAP = 8;
  private static final int HATCH = 8;
  private static final double LETTERS = 0.5;
  private static final Scalar PAPER = Scalar.all(32);

  private final MatScope own = new MatScope();
  private final List<Mat> tiles = new ArrayList<>();
  private final int columns;
  private final int side;

  TruthSheet(int images) {
    columns = (int) Math.ceil(Math.sqrt(images));
    side = Math.max(64, Math.min(LARGEST_TILE, WIDEST / columns));
  }

  static String objects(int count) {
    return count + (count == 1 ? " object" : " objects");
  }

  /** Takes objects on a background of 0, and a mask of the unlabelled. Returns how many objects. */
  int add(String name, Mat picture, Mat objects, Mat unlabelled) {
    int count = Regions.of(objects, null, objects).all().size();
    double scale = (double) side / Math.max(picture.cols(), picture.rows());
    int width = (int) Math.max(1, Math.round(scale * picture.cols()));
    int height = (int) Math.max(1, Math.round(scale * picture.rows()));
    Size size = new Size(width, height);
    Mat tile = own.own(new Mat(CAPTION + height + GAP, side + GAP, CvType.CV_8UC3, PAPER));
    try (MatScope scope = new MatScope();
        LabelPainter painter = LabelPainter.builder().skipZero(true).lineWidth(1).build();
        LabelPainter pen = LabelPainter.builder().lineWidth(1).build()) {
      // OpenCV's exact mode overflows on longer sides.
      int nearest =
          Math.max(picture.cols(), picture.rows()) < Short.MAX_VALUE
              ? Imgproc.INTER_NEAREST_EXACT
              : Imgproc.INTER_NEAREST;
      Mat painted = scope.newMat();
      Mat photo = resized(picture, size, Imgproc.INTER_AREA, scope);
      Mat labels = resized(objects, size, nearest, scope);
      painter.tinted(photo, labels, painted);
      hatch(painted, resized(unlabelled, size, nearest, scope), scope);
      // Half of an object's outline lies on the background, which the tint leaves alone.
      pen.boundaries(painted, labels, painted);
      painted.copyTo(scope.own(tile.submat(new Rect(GAP / 2, CAPTION, width, height))));
    }
    // The font has only ASCII. The count comes first, since a long name is cut off.
    String caption = objects(count) + ": " + name.replaceAll("[^ -~]", "?");
    Point start = new Point(GAP / 2.0, CAPTION - 7.0);
    Imgproc.putText(
        tile,
        caption,
        start,
        Imgproc.FONT_HERSHEY_SIMPLEX,
        LETTERS,
        Scalar.all(255),
        1,
        Imgproc.LINE_AA);
    tiles.add(tile);
    return count;
  }

  private static Mat resized(Mat image, Size size, int interpolation, MatScope scope) {
    Mat resized = scope.newMat();
    Imgproc.resize(image, resized, size, 0, 0, interpolation);
    return resized;
  }

  /** The stripes are light and the rest is darkened, so that it shows on any picture. */
  private static void hatch(Mat painted, Mat where, MatScope scope) {
    Mat hatched = scope.newMat();
    Core.multiply(painted, Scalar.all(0.5), hatched);
    for (int x = 0; x < painted.cols() + painted.rows(); x += HATCH) {
      Imgproc.line(hatched, new Point(x, 0), new Point(0, x), Scalar.all(190));
    }
    hatched.copyTo(painted, where);
  }

  Encoded png() throws IOException {
    int height = tiles.stream().mapToInt(Mat::rows).max().orElseThrow();
    int rows = (tiles.size() + columns - 1) / columns;
    try (MatScope scope = new MatScope()) {
      Mat sheet = scope.own(new Mat(rows * height, columns * (side + GAP), CvType.CV_8UC3, PAPER));
      for (int i = 0; i < tiles.size(); i++) {
        Mat tile = tiles.get(i);
        Rect place =
            new Rect(i % columns * tile.cols(), i / columns * height, tile.cols(), tile.rows());
        tile.copyTo(scope.own(sheet.submat(place)));
      }
      return ImageWriter.png(sheet);
    }
  }

  @Override
  public void close() {
    own.close();
  }
}
