package io.amrcv.samples.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A run of ffmpeg or ffprobe, started without a shell and never left running. */
final class Ffmpeg implements AutoCloseable {
  final Process process;
  private final CompletableFuture<String> firstComplaint = new CompletableFuture<>();

  private Ffmpeg(Process process) {
    this.process = process;
    Thread drain = new Thread(this::drainErrors, "amr-ffmpeg-errors");
    drain.setDaemon(true);
    drain.start();
  }

  static Ffmpeg start(String program, String... arguments) throws IOException {
    // Ctrl-C misses another process group, so an encoder gets the frames still in hand.
    Stream<String> launcher =
        isOnPath("setsid") && isOnPath(program) ? Stream.of("setsid") : Stream.empty();
    try {
      return new Ffmpeg(
          new ProcessBuilder(
                  Stream.of(launcher, Stream.of(program, "-v", "error"), Stream.of(arguments))
                      .flatMap(words -> words)
                      .toList())
              .start());
    } catch (IOException e) {
      throw new IOException(
          "this video needs the "
              + program
              + " program, which is not on the PATH; install ffmpeg (apt install ffmpeg, brew"
              + " install ffmpeg), or use a whole MJPEG AVI",
          e);
    }
  }

  private static boolean isOnPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(folder -> new File(folder, program).canExecute());
  }

  private void drainErrors() {
    try (BufferedReader errors = process.errorReader(UTF_8)) {
      errors
          .lines()
          .forEach(
              line ->
                  firstComplaint.complete(line.replaceAll("\\[[^]]* @ [^]]*] |^file:.*: ", "")));
    } catch (IOException | UncheckedIOException e) {
      // The process was stopped, and has no more to say.
    } finally {
      firstComplaint.complete("");
    }
  }

  /** Waits for the end, and returns what went wrong, if anything. */
  Optional<String> complaint() {
    int status = process.onExit().join().exitValue();
    String first = firstComplaint.join();
    return first.isEmpty() && status == 0
        ? Optional.empty()
        : Optional.of(first.isEmpty() ? "exit code " + status : first);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
