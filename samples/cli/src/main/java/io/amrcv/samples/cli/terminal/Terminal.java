package io.amrcv.samples.cli.terminal;

import static java.util.Objects.requireNonNull;

import io.amrcv.io.UserPaths;
import io.amrcv.io.video.Address;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.io.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.opencv.core.Core;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * The options that every command has, and its way to the user: results to standard output, the rest
 * to standard error.
 */
public final class Terminal {
  public static final int CORES = Runtime.getRuntime().availableProcessors();

  private static volatile CompletableFuture<?> loading = CompletableFuture.completedFuture(true);

  @Spec(Spec.Target.MIXEE)
  public CommandSpec command;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many threads to use (default: all cores).")
  public int threads = CORES;

  @Option(
      names = "--json",
      description = "Print one JSON object a line, and nothing else, on standard output.")
  public boolean json;

  @Option(names = "--strict", description = "Exit with 1 after any warning.")
  boolean strict;

  @Option(names = "--debug", description = "Print a stack trace with each error.")
  boolean debug;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final List<Warning> unlisted = new ArrayList<>();
  private boolean failed;

  /** Has {@link #start} wait for a loading of OpenCV that has begun, so that one copy is loaded. */
  public static void awaitAtStart(CompletableFuture<?> begun) {
    loading = begun;
  }

  /** Checks the thread count, and loads OpenCV. */
  public void start() {
    require(threads >= 1, "--threads is " + threads + "; it must be at least 1");
    loading.join();
    OpenCv.load();
    Core.setNumThreads(Math.min(threads, CORES));
  }

  public void require(boolean holds, String message) {
    if (!holds) {
      throw new ParameterException(command.commandLine(), message);
    }
  }

  /** Reports settings that the library refuses as wrong usage. */
  public <T> T checked(Supplier<T> settings) {
    try {
      return settings.get();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
    }
  }

  /** The JSON line lists the warnings since the last result. Addresses are printed as given. */
  public synchronized void result(Json fields, String text) {
    if (!unlisted.isEmpty()) {
      fields.put("warnings", unlisted.stream().map(Warning::message).toList());
      unlisted.clear();
    }
    command.commandLine().getOut().println(json ? fields.toString() : printable(text));
  }

  /** Returns the warnings since the last result. */
  public synchronized List<Warning> warnings() {
    return List.copyOf(unlisted);
  }

  /** Prints something that has just happened, ahead of the result and without its warnings. */
  public synchronized void event(Json fields, String text) {
    command.commandLine().getOut().println(json ? fields.toString() : printable(text));
    command.commandLine().getOut().flush();
  }

  /** Prints a line for people only. */
  public void heading(String text) {
    if (!json) {
      result(new Json(), text);
    }
  }

  public synchronized void note(String text) {
    command.commandLine().getErr().println("amr: " + oneLine(text));
  }

  /** The subject is the input of the next result, or empty. */
  public synchronized void warn(String subject, Warning warning) {
    failed |= strict;
    unlisted.add(Warning.of(warning.code(), Address.hideSecrets(warning.message())));
    command
        .commandLine()
        .getErr()
        .println("warning: " + oneLine(about(subject, warning.message())));
  }

  /** Returns a way to warn of a video, which passes on only the first warning of each kind. */
  public Consumer<Warning> warningOnce(String subject) {
    Set<String> codes = ConcurrentHashMap.newKeySet();
    return warning -> {
      if (codes.add(warning.code())) {
        warn(subject, warning);
      }
    };
  }

  private static String about(String subject, String text) {
    return subject.isEmpty() ? text : subject + ": " + text;
  }

  public synchronized void failure(String subject, Throwable cause) {
    failed = true;
    note(about(subject, explain(cause)));
    if (debug) {
      StringWriter trace = new StringWriter();
      cause.printStackTrace(new PrintWriter(trace));
      trace
          .toString()
          .lines()
          .map(Address::hideSecrets)
          .forEach(command.commandLine().getErr()::println);
    }
  }

  synchronized int exitCode() {
    if (command.commandLine().getOut().checkError()) {
      failure("", new IOException("cannot write to standard output"));
    }
    return failed ? 1 : 0;
  }

  public static String explain(Throwable cause) {
    String message =
        cause instanceof IOException io
            ? UserPaths.reason(io)
            : cause.getMessage() == null ? cause.toString() : cause.getMessage();
    if (cause instanceof OutOfMemoryError) {
      return "out of memory: Java may use "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB; give it more (JAVA_OPTS=-Xmx8g, or java -Xmx8g -jar), use --threads 1, or use a"
          + " smaller input";
    }
    if (message.contains("Insufficient memory") || message.contains("bad_alloc")) {
      return "out of memory in OpenCV: free some, use --threads 1, or use a smaller input";
    }
    boolean wrapper = cause instanceof UncheckedIOException || cause instanceof CompletionException;
    return wrapper ? explain(requireNonNull(cause.getCause())) : message.strip();
  }

  /** An address in a message must not give away a password. */
  public static String oneLine(String text) {
    return printable(Address.hideSecrets(text));
  }

  /** A file's name must not break a line or steer the terminal. */
  private static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?");
  }
}
