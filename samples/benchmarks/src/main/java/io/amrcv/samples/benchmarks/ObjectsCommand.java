package io.amrcv.samples.benchmarks;

import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.samples.benchmarks.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "objects",
    description =
        "Time cut beside GrabCut on scenes/things, and count beside Otsu's threshold with a"
            + " watershed on scenes/crowds.")
final class ObjectsCommand implements Callable<Integer> {
  private static final String CUT = "`ObjectCutter`, warm, ten boxes at 640×480";
  private static final String COUNTER = "`ObjectCounter`, warm, told the size";
  private static final String WHOLE = "`count`, whole command";
  private static final String OTSU = "Otsu and watershed";
  private static final String PEERS = "object_peers.py";
  private static final Size FRAME = new Size(640, 480);
  private static final int BOXES = 10;
  private static final int FRAMES_OF_A_SET = 3;
  private static final int LEAST_AREA = 400;
  private static final double WARM_MILLIS = 4000;
  private static final double TIMED_MILLIS = 2000;

  /** Returns milliseconds. */
  private interface Ours {
    double time(int threads) throws IOException;
  }

  private interface Peer {
    double time() throws IOException;
  }

  private interface SetTimer {
    /** Returns the milliseconds with all threads, with one, and of the peer. */
    double[] time(Path set) throws IOException;
  }

  @Mixin DataOptions options;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Run each row N times, and keep everyone's best (default: 1).")
  int rounds = 1;

  @Override
  public Integer call() throws IOException {
    OpenCv.load();
    Files.createDirectories(options.scratch);
    System.out.println(
        "| work | "
            + Parallel.allCores()
            + " threads, ms | 1 thread, ms | peer | peer, ms | times faster |\n"
            + "|---|--:|--:|---|--:|--:|");
    if (options.wants(CUT)) {
      print(CUT, "GrabCut", cut());
    }
    eachCrowd(COUNTER, this::countWarm);
    eachCrowd(WHOLE, this::countWhole);
    return 0;
  }

  private void eachCrowd(String work, SetTimer timer) throws IOException {
    List<double[]> rows = new ArrayList<>();
    for (Path set : sets("crowds")) {
      String row = work + ", " + UserPaths.name(set);
      if (options.wants(row)) {
        rows.add(timer.time(set));
        print(row, OTSU, rows.get(rows.size() - 1));
      }
    }
    if (rows.size() > 1) {
      print(
          work + ", the mean of these",
          OTSU,
          IntStream.range(0, 3)
              .mapToDouble(i -> rows.stream().mapToDouble(row -> row[i]).sum() / rows.size())
              .toArray());
    }
  }

  private List<Path> sets(String kind) throws IOException {
    try (Stream<Path> folders = Files.list(options.data.resolve("scenes/" + kind))) {
      return folders.filter(set -> Files.isDirectory(set.resolve("images"))).sorted().toList();
    }
  }

  /** Takes the first frames of each set that have ten objects, and the first ten of those. */
  private double[] cut() throws IOException {
    List<Path> files = new ArrayList<>();
    List<List<Prompt>> prompts = new ArrayList<>();
    try (MatScope scope = new MatScope()) {
      List<Mat> frames = new ArrayList<>();
      for (Path set : sets("things")) {
        int enough = frames.size() + FRAMES_OF_A_SET;
        for (Path photo : Folders.images(set.resolve("images"))) {
          List<Rect> boxes = frames.size() < enough ? boxes(set, photo) : List.of();
          if (boxes.size() == BOXES) {
            Mat frame = scope.newMat();
            Imgproc.resize(
                ImageReader.of(photo).photo(scope), frame, FRAME, 0, 0, Imgproc.INTER_AREA);
            files.add(saveForPeer(frame, boxes, "boxed-" + frames.size()));
            frames.add(frame);
            prompts.add(boxes.stream().map(Prompt::box).toList());
          }
        }
      }
      if (frames.isEmpty()) {
        throw new IOException("no image in scenes/things has ten objects");
      }
      Mat labels = scope.newMat();
      return best(
          threads -> {
            try (ObjectCutter cutter = ObjectCutter.builder().threads(threads).build()) {
              return warm(
                  threads, frames.size(), i -> cutter.apply(frames.get(i), prompts.get(i), labels));
            }
          },
          () -> peer("grabcut", files));
    }
  }

  private static List<Rect> boxes(Path set, Path photo) throws IOException {
    try (MatScope scope = new MatScope()) {
      Mat truth = scope.newMat();
      Imgproc.resize(truthOf(set, photo, scope), truth, FRAME, 0, 0, Imgproc.INTER_NEAREST);
      return objects(truth)
          .filter(object -> object.area() >= LEAST_AREA)
          .limit(BOXES)
          .map(Region::box)
          .toList();
    }
  }

  private Path saveForPeer(Mat frame, List<Rect> boxes, String name) throws IOException {
    Files.write(
        options.scratch.resolve(name + ".txt"),
        boxes.stream()
            .map(box -> box.x + " " + box.y + " " + box.width + " " + box.height)
            .toList());
    Path file = options.scratch.resolve(name + ".png");
    ImageWriter.png(frame).write(file);
    return file;
  }

  private static Mat truthOf(Path set, Path photo, MatScope scope) throws IOException {
    return ImageReader.of(set.resolve("truth/" + UserPaths.stem(photo) + ".png")).labels(scope);
  }

  /** In these truths 1 is the background. */
  private static Stream<Region> objects(Mat truth) {
    return Regions.of(truth).all().stream().filter(region -> region.label() > 1);
  }

  /** The size is the median diameter of the set's true objects. */
  private double[] countWarm(Path set) throws IOException {
    List<Path> files = Folders.images(set.resolve("images"));
    try (MatScope scope = new MatScope()) {
      List<Mat> photos = new ArrayList<>();
      DoubleStream.Builder diameters = DoubleStream.builder();
      for (Path file : files) {
        photos.add(ImageReader.of(file).photo(scope));
        objects(truthOf(set, file, scope))
            .mapToDouble(Region::equivalentDiameter)
            .forEach(diameters);
      }
      ObjectCounter.Builder settings =
          ObjectCounter.builder().objectSize(Stopwatch.median(diameters.build().toArray()));
      Mat labels = scope.newMat();
      return best(
          threads -> {
            try (ObjectCounter counter = settings.threads(threads).build()) {
              return warm(threads, photos.size(), i -> counter.apply(photos.get(i), labels));
            }
          },
          () -> peer("otsu", files));
    }
  }

  private double[] countWhole(Path set) throws IOException {
    Path images = set.resolve("images");
    List<Path> files = Folders.images(images);
    Path launcher = Programs.launcher(Programs.ROOT);
    return best(
        threads -> {
          Path out = Files.createTempDirectory(options.scratch, "count");
          List<Object> flags = threads == 1 ? List.of("--threads", 1) : List.of();
          return Stopwatch.once(() -> Programs.run(launcher, "count", images, "-o", out, flags));
        },
        () ->
            Stopwatch.once(
                () -> Programs.python(PEERS, "count", options.scratch.resolve("otsu"), files)));
  }

  /** Returns the milliseconds an image that a peer reports. */
  private static double peer(String method, List<Path> files) throws IOException {
    return Double.parseDouble(Programs.python(PEERS, method, files).get(0));
  }

  private double[] best(Ours ours, Peer peer) throws IOException {
    double[] best = new double[3];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    for (int round = 0; round < Math.max(1, rounds); round++) {
      best[0] = Math.min(best[0], ours.time(Parallel.allCores()));
      best[1] = Math.min(best[1], ours.time(1));
      best[2] = Math.min(best[2], peer.time());
    }
    return best;
  }

  /** Returns the milliseconds an image of the median pass, after warming up. */
  private static double warm(int threads, int images, IntConsumer job) {
    Core.setNumThreads(threads);
    Runnable pass = () -> IntStream.range(0, images).forEach(job);
    Stopwatch.repeatedly(WARM_MILLIS, 1, pass);
    return Stopwatch.repeatedly(TIMED_MILLIS, 1, pass) / images;
  }

  private static void print(String row, String peer, double[] millis) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %s | %.1f | %.2f |%n",
        row,
        millis[0],
        millis[1],
        peer,
        millis[2],
        millis[2] / millis[0]);
  }
}
