package io.amrcv.samples.tune;

import io.amrcv.amr.Prompt;
import io.amrcv.samples.io.Require;
import java.util.List;
import java.util.stream.Stream;

/**
 * How the user has pointed out one object. The box is x, y, width and height, or empty if the first
 * click stands for it.
 */
record Marking(List<Integer> box, List<Click> clicks) {
  private static final int MOST_CLICKS = 50;

  record Click(int x, int y, boolean inside) {}

  /** Takes x and y of a click, or of two opposite corners of a box. */
  static Marking of(int[] places) {
    if (places.length == 2) {
      return new Marking(List.of(), List.of(new Click(places[0], places[1], true)));
    }
    return new Marking(
        List.of(
            Math.min(places[0], places[2]),
            Math.min(places[1], places[3]),
            Math.abs(places[0] - places[2]) + 1,
            Math.abs(places[1] - places[3]) + 1),
        List.of());
  }

  /** A correcting click is on a mistake, so it says the opposite of what the outline says there. */
  Marking corrected(int x, int y, LabelRuns outline) {
    Require.that(
        clicks.size() < MOST_CLICKS,
        "an object takes at most %s clicks; undo some, or mark it again with a box",
        MOST_CLICKS);
    Click click = new Click(x, y, outline.at(x, y) == 0);
    return new Marking(box, Stream.concat(clicks.stream(), Stream.of(click)).toList());
  }

  Prompt prompt() {
    Prompt prompt =
        box.isEmpty()
            ? Prompt.click(clicks.get(0).x, clicks.get(0).y)
            : Prompt.box(box.get(0), box.get(1), box.get(2), box.get(3));
    for (Click click : clicks.subList(box.isEmpty() ? 1 : 0, clicks.size())) {
      prompt =
          click.inside ? prompt.withInside(click.x, click.y) : prompt.withOutside(click.x, click.y);
    }
    return prompt;
  }
}
