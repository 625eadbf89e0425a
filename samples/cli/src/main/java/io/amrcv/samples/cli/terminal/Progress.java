package io.amrcv.samples.cli.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, when that is a terminal. */
public final class Progress implements AutoCloseable {
  private static final int WIDTH = 78;
  private final @Nullable ProgressBar bar;

  /** A total of -1 is unknown. */
  public Progress(String task, long total) {
    bar =
        total == 1 || !onTerminal()
            ? null
            : new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .setConsumer(new ConsoleProgressBarConsumer(System.err, WIDTH))
                .build();
  }

  @SuppressWarnings("SystemConsoleNull")
  public // It is null off a terminal in the JDKs that this runs on, but for 22 to
  // 24.
  static boolean onTerminal() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/|tty|console).*");
    } catch (IOException e) {
      return System.console() != null;
    }
  }

  public void reach(long done) {
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  /** Clears the bar's line for other output. */
  public void makeRoom() {
    if (bar != null) {
      System.err.print("\r" + " ".repeat(WIDTH) + "\r");
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
