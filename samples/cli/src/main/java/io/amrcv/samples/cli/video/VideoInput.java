package io.amrcv.samples.cli.video;

import io.amrcv.io.UserPaths;
import io.amrcv.io.video.Address;
import io.amrcv.io.video.FrameSource;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Where {@code video} takes its frames from. */
final class VideoInput {
  @Parameters(
      paramLabel = "INPUT",
      description =
          "A video file, a folder of frames, a name such as frame%%04d.png, a camera's index, or an"
              + " rtsp:// or http:// address.")
  String text;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description =
          "Drop a network camera's connection after this long without a frame (default: 10).")
  double timeout = 10;

  @Option(
      names = "--reconnect",
      paramLabel = "SECONDS",
      description = "Try for this long to get a lost network camera back (default: 20).")
  double reconnect = 20;

  void check(Terminal terminal) {
    terminal.require(
        timeout > 0 && reconnect >= 0, "--timeout must be above 0, and --reconnect 0 or more");
  }

  private Path path() {
    return UserPaths.of(text);
  }

  private boolean isLocalCamera() {
    return text.matches("\\d{1,4}") && !Files.exists(path());
  }

  private boolean isOnDisk() {
    return Address.of(text).isEmpty() && !isLocalCamera();
  }

  boolean is(Path file) {
    return isOnDisk() && UserPaths.identity(file).equals(UserPaths.identity(path()));
  }

  FrameSource open(Captures captures, Consumer<Warning> warnings) throws IOException {
    Optional<Address> address = Address.of(text);
    if (address.isPresent()) {
      return FrameSource.ofNetwork(address.get(), timeout, reconnect, warnings);
    }
    if (isLocalCamera()) {
      return FrameSource.ofCamera(Integer.parseInt(text));
    }
    return FrameSource.ofFile(path(), captures::isCompanion);
  }

  /** Returns the name that the outputs begin with. */
  String name() {
    if (!isOnDisk()) {
      return Address.of(text).map(Address::name).orElse("camera" + text);
    }
    Path input = path();
    String name =
        Files.isDirectory(input)
            ? UserPaths.name(UserPaths.identity(input))
            : Files.exists(input)
                ? UserPaths.stem(input)
                : UserPaths.stem(input).replaceAll("[-_.]?%\\d*d", "");
    return name.replace(".", "").isEmpty() ? "frames" : name;
  }

  /** Returns the input as messages may show it. */
  @Override
  public String toString() {
    return Address.of(text).map(Address::toString).orElseGet(() -> UserPaths.text(path()));
  }
}
