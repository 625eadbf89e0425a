package io.amrcv.samples.cli.video;

import io.amrcv.io.UserPaths;
import io.amrcv.samples.cli.options.Coordinates;
import io.amrcv.samples.io.Require;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.opencv.core.Rect;

/** One {@code --follow}: a file or [LABEL:]X,Y,WIDTH,HEIGHT, and then perhaps {@code @FRAME}. */
record FollowMark(
    String text, Optional<Path> file, Optional<Rect> box, OptionalInt label, long frame) {
  private static final Pattern TIMED = Pattern.compile("(?s)(.+)@\\s*([-+]?[\\d.]*)\\s*");
  private static final Pattern NAMED = Pattern.compile("(?s)\\s*(\\d+)\\s*:(.+)");

  static FollowMark parse(String text) {
    Matcher timed = TIMED.matcher(text);
    boolean hasFrame = timed.matches() && !Files.exists(UserPaths.of(text));
    Require.that(
        !hasFrame || timed.group(2).matches("\\d{1,18}"),
        "'%s' names no frame; write its number, from 0, after the @",
        text);
    String mark = hasFrame ? timed.group(1) : text;
    long frame = hasFrame ? Long.parseLong(timed.group(2)) : 0;
    Matcher named = NAMED.matcher(mark);
    OptionalInt label = OptionalInt.empty();
    if (named.matches() && Coordinates.areNumbers(named.group(2))) {
      Require.that(
          named.group(1).matches("0*[1-9]\\d{0,8}"),
          "the label in '%s' must be from 1 to 999999999",
          text);
      label = OptionalInt.of(Integer.parseInt(named.group(1)));
      mark = named.group(2);
    }
    return Coordinates.areNumbers(mark)
        ? new FollowMark(text, Optional.empty(), Optional.of(Coordinates.box(mark)), label, frame)
        : new FollowMark(text, Optional.of(UserPaths.of(mark)), Optional.empty(), label, frame);
  }
}
