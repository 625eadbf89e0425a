package io.amrcv.samples.cli.options;

import io.amrcv.amr.Prompt;
import io.amrcv.samples.io.Require;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/**
 * Reads a box or a point as people type it or paste it from a detector: with commas or spaces,
 * decimals, and perhaps in brackets. Anything else gets an {@link IllegalArgumentException}.
 */
public final class Coordinates {
  private static final String NUMBER = "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?";
  private static final Pattern GAP = Pattern.compile("\\h*,\\h*|\\h+");
  private static final double FARTHEST = 1e9;

  private Coordinates() {}

  /** Returns whether a text is several numbers, and so is not meant as a file's name. */
  public static boolean areNumbers(String text) {
    return numbers(text).length > 1;
  }

  /** Takes X,Y,WIDTH,HEIGHT, and rounds each to whole pixels. */
  public static Rect box(String text) {
    int[] whole = new int[4];
    double[] typed = exactly(4, text, "box; write X,Y,WIDTH,HEIGHT in pixels, as in 80,60,40,30");
    for (int i = 0; i < whole.length; i++) {
      whole[i] = (int) Math.round(typed[i]);
    }
    Require.that(
        whole[2] > 0 && whole[3] > 0 && Math.max(typed[2], typed[3]) >= 1,
        "the box '%s' has no area; give its width and height in pixels, not as shares of the image",
        text);
    return new Rect(whole[0], whole[1], whole[2], whole[3]);
  }

  /** Takes X,Y, and keeps the decimals. */
  public static Point point(String text) {
    return new Point(exactly(2, text, "point; write X,Y in pixels, as in 80,60"));
  }

  /** Takes a point or a box, as an example of the things to count. */
  public static Prompt example(String text) {
    if (numbers(text).length == 4) {
      return Prompt.box(box(text));
    }
    double[] click =
        exactly(2, text, "point or box; write X,Y or X,Y,WIDTH,HEIGHT in pixels, as in 80,60");
    return Prompt.click(click[0], click[1]);
  }

  /** A line, and how it was typed. */
  public record Line(Point from, Point to, String text) {}

  /** Takes X1,Y1,X2,Y2, and keeps the decimals. */
  public static Line line(String text) {
    double[] ends = exactly(4, text, "line; write X1,Y1,X2,Y2 in pixels, as in 320,0,320,480");
    Line line = new Line(new Point(ends[0], ends[1]), new Point(ends[2], ends[3]), text.strip());
    Require.that(!line.from.equals(line.to), "the line '%s' has no length", text);
    return line;
  }

  private static double[] exactly(int count, String text, String wanted) {
    double[] numbers = numbers(text);
    Require.that(numbers.length == count, "'%s' is no %s", text, wanted);
    for (double number : numbers) {
      Require.that(Math.abs(number) < FARTHEST, "'%s' lies outside any image", text);
    }
    return numbers;
  }

  private static double[] numbers(String text) {
    String[] words = GAP.split(text.strip().replaceFirst("^[(\\[](.*)[)\\]]$", "$1").strip(), -1);
    return Stream.of(words).allMatch(word -> word.matches(NUMBER))
        ? Stream.of(words).mapToDouble(Double::parseDouble).toArray()
        : new double[0];
  }
}
