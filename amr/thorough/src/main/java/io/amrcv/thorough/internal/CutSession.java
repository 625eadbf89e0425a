package io.amrcv.thorough.internal;

import io.amrcv.amr.cut.internal.Clicks;
import io.amrcv.amr.cut.internal.MaskLogits;
import io.amrcv.amr.cut.internal.ThoroughCutter;
import io.amrcv.amr.cut.internal.ThoroughCutter.Estimate;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/**
 * Prompts SAM with one image's boxes and clicks, and joins its masks with the cutting network's.
 * Its numbers were chosen on training scenes alone.
 */
final class CutSession implements ThoroughCutter.Session {
  /** The network's share in a box's answer. The two err in different places. */
  private static final double QUICK_SHARE = 0.4;

  /** A pixel helps the IoU from below even odds. The network's log odds allow for that already. */
  private static final double BOLDNESS = 0.4;

  /** The sides of close-ups, in SAM's pixels. A click's object may be larger than it seemed. */
  private static final double BOX_VIEW = 224;

  private static final double CLICK_VIEW = 448;

  /** A box is decoded on a window of so many times its length, with at least so many cells. */
  private static final double CONTEXT = 1.6;

  private static final int LEAST_WINDOW = 16;
  private static final int SPARE_CELLS = 4;

  private final CutViews views;

  CutSession(CutViews views) {
    this.views = views;
  }

  @Override
  public Estimate inBox(MaskLogits quick, Clicks clicks) {
    SamView.Answer sam = decodeBox(quick.box(), clicks);
    DoubleBinaryOperator logOdds = bold(sam.logits);
    return new Estimate(
        quick.box(),
        (x, y) ->
            (1 - QUICK_SHARE) * logOdds.applyAsDouble(x, y)
                + QUICK_SHARE * ClickChoice.capped(quick.logOddsAt(x, y)),
        (1 - QUICK_SHARE) * sam.quality + QUICK_SHARE * quick.confidence);
  }

  /** The box of the first answer prompts SAM again, and the two answers have an equal say. */
  @Override
  public Estimate underClicks(MaskLogits quick, Clicks clicks) {
    Size size = views.size;
    SamView view =
        views.of(quick.bounds(clicks.inside, (int) size.width, (int) size.height), CLICK_VIEW);
    Rect seen = view.grid.place;
    double[] prompt = prompt(null, clicks, new Rect2d(seen.tl(), seen.br()));
    ClickChoice choice =
        new ClickChoice(view.decode(List.of(prompt), Integer.MAX_VALUE).get(0), quick, clicks);
    Rect2d box = bounds(choice.logits, clicks.inside);
    DoubleBinaryOperator first = bold(choice.logits);
    DoubleBinaryOperator second = bold(decodeBox(box, clicks).logits);
    return new Estimate(
        box,
        (x, y) -> (first.applyAsDouble(x, y) + second.applyAsDouble(x, y)) / 2,
        choice.quality);
  }

  private SamView.Answer decodeBox(Rect2d box, Clicks clicks) {
    SamView view = views.of(box, BOX_VIEW);
    double cells = CONTEXT * Math.max(box.width, box.height) * view.zoom / SamView.CELL;
    int window = Math.max(LEAST_WINDOW, (int) Math.ceil(cells) + SPARE_CELLS);
    return view.decode(List.of(prompt(box, clicks, MaskLogits.around(box))), window).get(0).get(0);
  }

  /** Clicks on other objects are left out, since they make SAM's masks worse. */
  private static double[] prompt(@Nullable Rect2d box, Clicks clicks, Rect2d seen) {
    DoubleStream.Builder points = DoubleStream.builder();
    clicks.inside.forEach(click -> points.add(click.x).add(click.y).add(SamView.INSIDE));
    clicks.outside.stream()
        .filter(seen::contains)
        .forEach(click -> points.add(click.x).add(click.y).add(SamView.OUTSIDE));
    points.add(0).add(0).add(SamView.PADDING);
    DoubleStream corners =
        box == null
            ? DoubleStream.empty()
            : DoubleStream.of(
                box.x, box.y, SamView.TOP_LEFT, box.br().x, box.br().y, SamView.BOTTOM_RIGHT);
    return DoubleStream.concat(corners, points.build()).toArray();
  }

  /** Beyond its grid there is no object, except where the image ends too. */
  private DoubleBinaryOperator bold(LogitGrid logits) {
    return (x, y) -> {
      Point inImage =
          new Point(
              Math.max(0.5, Math.min(views.size.width - 0.5, x)),
              Math.max(0.5, Math.min(views.size.height - 0.5, y)));
      return logits.place.contains(inImage)
          ? ClickChoice.capped(logits.at(x, y)) + BOLDNESS
          : -MaskLogits.SURE;
    };
  }

  /** Returns the box of a mask and of the clicks on it, within the image. */
  private Rect2d bounds(LogitGrid logits, List<Point> clicks) {
    Point least = new Point(views.size.width, views.size.height);
    Point most = new Point();
    double across = logits.place.width / logits.columns;
    double down = logits.place.height / logits.rows;
    for (int cell = 0; cell < logits.values.length; cell++) {
      if (logits.values[cell] + BOLDNESS > 0) {
        include(ClickChoice.centre(logits, cell), across / 2, down / 2, least, most);
      }
    }
    clicks.forEach(click -> include(click, 1, 1, least, most));
    return new Rect2d(least, most);
  }

  private void include(Point point, double across, double down, Point least, Point most) {
    least.x = Math.max(0, Math.min(least.x, point.x - across));
    least.y = Math.max(0, Math.min(least.y, point.y - down));
    most.x = Math.min(views.size.width, Math.max(most.x, point.x + across));
    most.y = Math.min(views.size.height, Math.max(most.y, point.y + down));
  }
}
