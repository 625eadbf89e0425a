package io.amrcv.samples.cli.options;

import io.amrcv.samples.cli.terminal.Terminal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether and how a batch shows the labels on their pictures. */
public final class OverlayOptions {
  @Option(
      names = "--overlay",
      paramLabel = "STYLE",
      description =
          "boundaries (segment's default), numbered (that of count and cut), tint, mean or labels.")
  @Nullable Overlay style;

  @Option(names = "--no-overlay", description = "Write no NAME.overlay.png, which saves time.")
  boolean none;

  public Optional<Overlay> read(Terminal terminal, Overlay byDefault) {
    terminal.require(!none || style == null, "both --overlay and --no-overlay are set; choose one");
    return none ? Optional.empty() : Optional.of(style != null ? style : byDefault);
  }
}
