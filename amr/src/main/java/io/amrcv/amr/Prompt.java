package io.amrcv.amr;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Portable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/**
 * Which object an {@link ObjectCutter} should outline: a box around it or a click on it, and any
 * further clicks that correct the outline. Coordinates are those of pixels, and may have fractions.
 * An instance is immutable.
 *
 * <pre>{@code
 * Prompt cup = Prompt.box(120, 80, 60, 90);
 * Prompt withoutItsSpoon = cup.withOutside(170, 90);
 * }</pre>
 */
public final class Prompt {
  /** Asks for nothing, and holds its place in a list so that the others keep their labels. */
  public static final Prompt NONE =
      new Prompt(null, Collections.emptyList(), Collections.emptyList());

  final @Nullable Rect2d box;

  /** The middles of the pixels that were clicked. */
  final List<Point> inside;

  final List<Point> outside;

  private Prompt(@Nullable Rect2d box, List<Point> inside, List<Point> outside) {
    this.box = box;
    this.inside = inside;
    this.outside = outside;
  }

  /** Takes a box by its top left corner. It may be loose or tight, and partly outside the image. */
  public static Prompt box(double x, double y, double width, double height) {
    checkPlace(x, y);
    Checks.positive("the box's width", width);
    Checks.positive("the box's height", height);
    return new Prompt(
        new Rect2d(x, y, width, height), Collections.emptyList(), Collections.emptyList());
  }

  /** As {@link #box(double, double, double, double)}. */
  public static Prompt box(Rect box) {
    return box(Checks.present("box", box).x, box.y, box.width, box.height);
  }

  /** Takes a point on the object, best near its middle. */
  public static Prompt click(double x, double y) {
    return new Prompt(null, plus(Collections.emptyList(), x, y), Collections.emptyList());
  }

  /** Adds a point that belongs to the object. */
  public Prompt withInside(double x, double y) {
    return new Prompt(box, plus(inside, x, y), outside);
  }

  /** Adds a point that does not belong to the object. */
  public Prompt withOutside(double x, double y) {
    return new Prompt(box, inside, plus(outside, x, y));
  }

  private static List<Point> plus(List<Point> points, double x, double y) {
    checkPlace(x, y);
    List<Point> more = new ArrayList<>(points);
    more.add(new Point(x + 0.5, y + 0.5));
    return Portable.copyOf(more);
  }

  private static void checkPlace(double x, double y) {
    Checks.that(Double.isFinite(x + y), "the place is %s,%s; both must be finite", x, y);
  }

  /**
   * Throws {@link IllegalArgumentException} unless it can be used on an image of this size: its box
   * must reach into the image, and its clicks must lie in it.
   */
  public void checkFits(int cols, int rows) {
    Checks.that(
        box == null
            || (box.x < cols && box.y < rows && box.x + box.width > 0 && box.y + box.height > 0),
        "%s lies outside the image, which is %sx%s",
        this,
        cols,
        rows);
    List<Point> clicks = new ArrayList<>(inside);
    clicks.addAll(outside);
    for (Point click : clicks) {
      Checks.that(
          click.x >= 0 && click.y >= 0 && click.x < cols + 0.5 && click.y < rows + 0.5,
          "%s lies outside the image, which is %sx%s",
          describe(click),
          cols,
          rows);
    }
  }

  /** Returns what an example needs of it: the box, or else the click as a box of no size. */
  Rect2d place() {
    Checks.that(
        outside.isEmpty() && inside.size() == (box == null ? 1 : 0),
        "an example is one box or one click, with no further points");
    return box != null ? box : new Rect2d(inside.get(0), new Size());
  }

  boolean isNone() {
    return box == null && inside.isEmpty();
  }

  private static String describe(Point click) {
    return String.format(Locale.ROOT, "the click at %.0f,%.0f", click.x - 0.5, click.y - 0.5);
  }

  @Override
  public String toString() {
    return box == null
        ? isNone() ? "no prompt" : describe(inside.get(0))
        : String.format(
            Locale.ROOT, "the box %.0f,%.0f,%.0f,%.0f", box.x, box.y, box.width, box.height);
  }
}
