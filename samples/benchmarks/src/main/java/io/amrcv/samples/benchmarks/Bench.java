package io.amrcv.samples.benchmarks;

import io.amrcv.samples.benchmarks.scores.ScoresCommand;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code bench} program. */
@Command(
    name = "bench",
    mixinStandardHelpOptions = true,
    subcommands = {
      ScoresCommand.class,
      SpeedCommand.class,
      ReleaseCommand.class,
      ScalingCommand.class,
      ProcessesCommand.class,
      ObjectsCommand.class,
      PlotCommand.class,
      PageCommand.class,
      TeachCommand.class
    })
public final class Bench {
  private Bench() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    System.exit(new CommandLine(new Bench()).execute(arguments));
  }
}
