package io.amrcv.samples.cli.demo;

import io.amrcv.amr.Prompt;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.Encoded;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.batch.Report;
import io.amrcv.samples.cli.count.CountWorker;
import io.amrcv.samples.cli.cut.CutWorker;
import io.amrcv.samples.cli.options.CaptureOptions;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.options.GradientOptions;
import io.amrcv.samples.cli.options.Overlay;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.cli.segment.SegmentOptions;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "demo",
    description =
        "Draw three images: segment demo.png, count demo-crowd.png, and cut objects out of"
            + " demo-cut.png.")
public final class DemoCommand extends Subcommand {
  private static final String CROWD = "demo-crowd";
  private static final String CUT = "demo-cut";
  private static final int SEEDS = 50;

  /** A loose box round the pond, and a click on the sun. */
  private static final List<Prompt> PROMPTS =
      List.of(Prompt.box(268, 232, 164, 66), Prompt.click(395, 65));

  @Mixin SegmentOptions options;

  @Override
  protected void run() throws IOException {
    options.start(terminal);
    OutputFiles.prepare(options.batch.folder);
    Path scene = unclaimed("demo.png");
    Path crowd = unclaimed(CROWD + ".png");
    Path things = unclaimed(CUT + ".png");
    try (MatScope scope = new MatScope()) {
      Encoded drawn = ImageWriter.png(draw(scope));
      drawn.write(scene);
      drawn.write(things);
      ImageWriter.png(drawCrowd(scope)).write(crowd);
    }
    options.segment(terminal, List.of(scene));
    show(Job.COUNT, crowd, files -> new CountWorker(files, terminal.threads));
    show(
        Job.CUT,
        things,
        files -> new CutWorker(files, PROMPTS, List.of(), false, terminal.threads));
  }

  private Path unclaimed(String name) throws IOException {
    Path file = options.batch.folder.resolve(name);
    if (Files.exists(file) && !ImageWriter.isUnchanged(file)) {
      throw new IOException(
          UserPaths.text(file) + " exists and is not the demo's; choose another folder with -o");
    }
    return file;
  }

  /** It tells people only, since programs expect the demo's JSON to be the scene's one line. */
  private void show(Job job, Path file, Function<LabelOutputs, Batch.Worker> workers)
      throws IOException {
    Pipeline pipeline = Pipeline.defaults(job);
    String name = UserPaths.stem(file);
    RegionOptions table = new RegionOptions();
    table.formats.add(RegionOptions.Format.CSV);
    Captures captures = new Captures(new CaptureOptions(), pipeline, GradientOptions.Alpha.MASK);
    LabelOutputs files = new LabelOutputs(pipeline, table, Optional.of(Overlay.NUMBERED), captures);
    Input input = Input.of(file);
    Report report = new Report(input, 1);
    try (MatScope scope = new MatScope();
        Batch.Worker worker = workers.apply(files)) {
      for (Map.Entry<String, Encoded> output : worker.process(input, report, scope).entrySet()) {
        Encoded content = output.getValue();
        content.write(file.resolveSibling(name + output.getKey() + content.extension()));
      }
    }
    if (!terminal.json) {
      report.wrote(List.of(file.resolveSibling(name + ".overlay.png")));
      report.tell(terminal);
    }
  }

  /** Seeds in a tray, of which many touch. */
  private static Mat drawCrowd(MatScope scope) {
    Mat tray = scope.own(new Mat(320, 480, CvType.CV_8UC3, new Scalar(70, 55, 45)));
    Random random = new Random(2);
    List<Point> taken = new ArrayList<>();
    while (taken.size() < SEEDS) {
      Point centre = new Point(30 + random.nextInt(420), 30 + random.nextInt(260));
      if (taken.stream().allMatch(at -> Math.hypot(at.x - centre.x, at.y - centre.y) > 34)) {
        taken.add(centre);
        double turn = random.nextInt(180);
        int tone = random.nextInt(40);
        for (int ring = 0; ring < 8; ring++) {
          double light = tone + 90 * Math.sqrt(ring / 7.0);
          Scalar colour = new Scalar(30 + light, 85 + light, 120 + light);
          Size axes = new Size(21.0 - ring, 17.0 - ring);
          Imgproc.ellipse(tray, centre, axes, turn, 0, 360, colour, -1, Imgproc.LINE_AA);
        }
      }
    }
    return withNoise(tray);
  }

  private static Mat draw(MatScope scope) {
    Mat scene = scope.own(new Mat(320, 480, CvType.CV_8UC3, new Scalar(225, 180, 130)));
    Imgproc.circle(
        scene, new Point(395, 65), 38, new Scalar(90, 225, 250), Imgproc.FILLED, Imgproc.LINE_AA);
    Imgproc.circle(
        scene, new Point(280, 900), 700, new Scalar(70, 150, 85), Imgproc.FILLED, Imgproc.LINE_AA);
    Imgproc.rectangle(
        scene, new Point(80, 160), new Point(210, 260), new Scalar(205, 220, 230), Imgproc.FILLED);
    Imgproc.fillConvexPoly(
        scene,
        scope.own(new MatOfPoint(new Point(60, 160), new Point(145, 85), new Point(230, 160))),
        new Scalar(50, 60, 165),
        Imgproc.LINE_AA);
    Scalar water = new Scalar(150, 90, 40);
    Imgproc.ellipse(
        scene, new Point(350, 265), new Size(75, 28), 0, 0, 360, water, -1, Imgproc.LINE_AA);
    return withNoise(scene);
  }

  private static Mat withNoise(Mat scene) {
    byte[] values = new byte[(int) scene.total() * 3];
    scene.get(0, 0, values);
    Random random = new Random(1);
    for (int i = 0; i < values.length; i++) {
      long noisy = (values[i] & 0xFF) + Math.round(5 * random.nextGaussian());
      values[i] = (byte) Math.max(0, Math.min(255, noisy));
    }
    scene.put(0, 0, values);
    return scene;
  }
}
