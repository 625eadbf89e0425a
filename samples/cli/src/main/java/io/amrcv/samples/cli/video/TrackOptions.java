package io.amrcv.samples.cli.video;

import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectTracker;
import io.amrcv.amr.Prompt;
import io.amrcv.samples.cli.options.Coordinates;
import io.amrcv.samples.cli.terminal.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code video --count}, besides the settings of {@code count}. */
final class TrackOptions {
  @Option(
      names = "--count",
      description =
          "Count and track the objects, into NAME.tracks.csv. A counting --pipeline does so too.")
  boolean count;

  @Option(
      names = "--line",
      paramLabel = "X1,Y1,X2,Y2",
      description =
          "With --count: count the crossings of this line. Forward is from left to right if it is"
              + " drawn from top to bottom. It can be repeated.")
  private List<String> lines = new ArrayList<>();

  @Option(
      names = "--like",
      paramLabel = "PLACE",
      description =
          "With --count: track only things like the one at the pixel X,Y, or in the box"
              + " X,Y,WIDTH,HEIGHT, of the first frame. It can be repeated.")
  private List<String> examples = new ArrayList<>();

  @Option(
      names = "--max-gap",
      paramLabel = "FRAMES",
      description =
          "With --count: for how long an object may go unseen and keep its number (default: 15).")
  private @Nullable Integer maxGap;

  @Option(
      names = "--mot",
      description = "With --count: also write NAME.mot.txt, in MOTChallenge's format.")
  boolean writesMot;

  void check(Terminal terminal, boolean counts) {
    Stream.of("--line", "--like", "--max-gap", "--mot")
        .filter(terminal.command.commandLine().getParseResult()::hasMatchedOption)
        .forEach(flag -> terminal.require(counts, flag + " needs --count"));
    terminal.require(
        examples.isEmpty()
            || !terminal.command.commandLine().getParseResult().hasMatchedOption("--kind"),
        "both --like and --kind are set; choose one");
    terminal.require(
        maxGap == null || maxGap >= 0, "--max-gap is " + maxGap + "; it must be 0 or more");
    terminal.checked(this::lines);
    terminal.checked(this::examples);
  }

  List<Coordinates.Line> lines() {
    return lines.stream().map(Coordinates::line).toList();
  }

  List<Prompt> examples() {
    return examples.stream().map(Coordinates::example).toList();
  }

  ObjectTracker.Builder trackerOf(ObjectCounter counter) {
    ObjectTracker.Builder tracker = ObjectTracker.builder(counter);
    lines().forEach(line -> tracker.line(line.from(), line.to()));
    return maxGap == null ? tracker : tracker.maxGap(maxGap);
  }
}
