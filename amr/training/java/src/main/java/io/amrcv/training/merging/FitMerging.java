package io.amrcv.training.merging;

import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The program behind fit_merging.sh. */
@Command(
    name = "fit_merging.sh",
    subcommands = {FitPresetCommand.class, FitMergeCommand.class, FitDepthCommand.class})
public final class FitMerging {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private FitMerging() {}

  static int run(String... arguments) {
    return new CommandLine(new FitMerging()).execute(arguments);
  }

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    System.exit(run(arguments));
  }
}
