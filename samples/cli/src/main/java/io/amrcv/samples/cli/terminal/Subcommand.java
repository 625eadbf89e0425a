package io.amrcv.samples.cli.terminal;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;

/** A command that reports any failure as one line and an exit code. */
public abstract class Subcommand implements Callable<Integer> {
  @Mixin public Terminal terminal;

  protected abstract void run() throws IOException, InterruptedException;

  @Override
  public final Integer call() {
    try {
      run();
    } catch (ParameterException e) {
      throw e;
    } catch (Exception | OutOfMemoryError e) {
      terminal.failure("", e);
    }
    return terminal.exitCode();
  }
}
