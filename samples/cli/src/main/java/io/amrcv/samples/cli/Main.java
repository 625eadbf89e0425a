package io.amrcv.samples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.pipeline.Setting;
import io.amrcv.io.UserPaths;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.samples.cli.count.CountCommand;
import io.amrcv.samples.cli.cut.CutCommand;
import io.amrcv.samples.cli.demo.DemoCommand;
import io.amrcv.samples.cli.eval.EvalCommand;
import io.amrcv.samples.cli.eval.QualityCommand;
import io.amrcv.samples.cli.fit.FitCommand;
import io.amrcv.samples.cli.models.ModelsCommand;
import io.amrcv.samples.cli.segment.SegmentCommand;
import io.amrcv.samples.cli.stages.GradientCommand;
import io.amrcv.samples.cli.stages.ReconstructCommand;
import io.amrcv.samples.cli.stages.WatershedCommand;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.cli.train.ConvertModelCommand;
import io.amrcv.samples.cli.train.TrainCommand;
import io.amrcv.samples.cli.tune.TuneCommand;
import io.amrcv.samples.cli.video.VideoCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code amr} program. */
@Command(
    name = "amr",
    mixinStandardHelpOptions = true,
    description = "Finds the regions of photos and video, counts objects, and outlines them.",
    footer =
        "%nExit codes: 0 when all went well, 1 when an input failed or --strict met a warning,"
            + " 2 for wrong usage.")
public final class Main {
  static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          SegmentCommand.class,
          CountCommand.class,
          CutCommand.class,
          GradientCommand.class,
          ReconstructCommand.class,
          WatershedCommand.class,
          VideoCommand.class,
          FitCommand.class,
          TuneCommand.class,
          ModelsCommand.class,
          EvalCommand.class,
          QualityCommand.class,
          TrainCommand.class,
          ConvertModelCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    // No flag takes these types, and picocli would load all their classes to see if they exist.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    // Java would otherwise keep the password in https_proxy from the proxy that it was given for.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    FileDescriptor errors =
        List.of(arguments).contains("--debug") ? FileDescriptor.err : NativeNoise.silence();
    // Unpacking OpenCV takes longer than reading the arguments. A failure is met again, and
    // reported, by the command.
    boolean needsOpenCv =
        arguments.length > 1
            && !arguments[0].matches("convert-model|models")
            && !List.of(arguments).contains("--help");
    CompletableFuture<?> loading = CompletableFuture.completedFuture(true);
    CompletableFuture<?> warming = loading;
    if (needsOpenCv) {
      loading =
          CompletableFuture.runAsync(
                  () -> {
                    NativeCache.tryToLoad();
                    OpenCv.load();
                  })
              .exceptionally(failure -> null);
      Terminal.awaitAtStart(loading);
      if (arguments[0].matches("segment|video")) {
        // A run that may have asked for the open weights must not load the others.
        Preset preset =
            Stream.of(arguments).anyMatch(word -> word.matches("(?s)--(preset|pipeline)(=.*)?"))
                ? Preset.OPEN
                : Preset.DEFAULT;
        warming = loading.thenRunAsync(() -> warmUp(preset)).exceptionally(failure -> null);
      }
    }
    int status = run(UserPaths.recover(arguments), writer(FileDescriptor.out), writer(errors));
    // OpenCV must not be running when the process ends.
    CompletableFuture.allOf(loading, warming).join();
    System.exit(status);
  }

  /** Loads a preset's classes and weights on a core that is idle while the input is read. */
  private static void warmUp(Preset preset) {
    try (MatScope scope = new MatScope();
        Segmenter segmenter = Segmenter.builder().preset(preset).threads(1).build()) {
      Mat picture = scope.own(new Mat(32, 32, CvType.CV_8UC3, Scalar.all(0)));
      Imgproc.circle(picture, new Point(16, 16), 9, Scalar.all(200), -1);
      segmenter.apply(picture, scope.newMat());
    }
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(descriptor), UTF_8), true);
  }

  private static String suggestion(CommandLine.ParameterException e) {
    if (!(e instanceof CommandLine.UnmatchedArgumentException unmatched)
        || !unmatched.isUnknownOption()) {
      return "";
    }
    String typed = unmatched.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
    return "; did you mean "
        + Setting.nearestName(typed, e.getCommandLine().getCommandSpec().optionsMap().keySet())
        + "?";
  }

  /** Runs a command in this process, and returns its exit code. */
  public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
    CommandLine line = new CommandLine(new Main());
    // Reflecting on the commands that are not run would slow every start.
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                command ->
                    arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    line.getCommandSpec()
        .version(
            "amr "
                + Objects.requireNonNullElse(
                    Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
    line.getSubcommands()
        .values()
        .forEach(
            command ->
                command
                    .getCommandSpec()
                    .usageMessage()
                    .sortOptions(false)
                    .abbreviateSynopsis(true));
    return line.registerConverter(Path.class, UserPaths::of)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOut(out)
        .setErr(err)
        .setParameterExceptionHandler(
            (e, typed) -> {
              err.println(
                  "amr: "
                      + Terminal.oneLine(String.valueOf(e.getMessage()) + suggestion(e))
                      + " (see '"
                      + e.getCommandLine().getCommandSpec().qualifiedName()
                      + " --help')");
              if (arguments.length == 0) {
                line.usage(err);
              }
              return CommandLine.ExitCode.USAGE;
            })
        .execute(arguments);
  }
}
