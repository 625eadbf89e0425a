package io.amrcv.samples.benchmarks;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectTracker;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "scaling",
    description = "Measure how time and memory grow with size, content and the number of frames.")
final class ScalingCommand implements Callable<Integer> {
  private static final int VIDEO_PIXELS = 76_800;
  private static final int FRAMES = 2000;

  @Mixin DataOptions options;

  @Override
  public Integer call() throws IOException {
    Inputs inputs = options.inputs();
    if (options.wants("size")) {
      bySize(inputs.read("edges").get(2));
    }
    if (options.wants("pipeline")) {
      pipelineBySize(inputs.read("photo").get(2));
    }
    if (options.wants("content")) {
      byContent(inputs);
    }
    if (options.wants("frames")) {
      List<Mat> photos = inputs.read("frame");
      overFrames(
          "video",
          VideoSegmenter.of(Segmenter.builder().workingPixels(VIDEO_PIXELS).build()),
          (frame, scope) -> pan(photos, frame, scope));
      overFrames(
          "video --count",
          ObjectTracker.builder(ObjectCounter.builder().build()).build(),
          Clips::beltFrame);
      overFrames(
          "one unchanging image, whose times differ only by the machine's noise",
          Segmenter.builder().workingPixels(VIDEO_PIXELS).build(),
          (frame, scope) -> photos.get(0));
    }
    return 0;
  }

  /** The large map is the small one tiled, so that its content per pixel is the same. */
  private static void bySize(Mat map) {
    for (int tiles : new int[] {1, 10}) {
      Mat gradient = new Mat();
      Core.repeat(map, tiles, tiles, gradient);
      long before = liveHeap();
      try (Amr amr = Amr.builder().build()) {
        double nanos = nanosPerPixelAndScale(amr, gradient);
        System.out.printf(
            "AMR at %.2f MP: %.2f ns a pixel and scale, %.0f bytes a pixel%n",
            gradient.total() / 1e6, nanos, (double) (liveHeap() - before) / gradient.total());
      }
      gradient.release();
    }
  }

  private static void pipelineBySize(Mat photo) {
    for (int[] run : new int[][] {{1, 1, 0}, {2, 5, 160_000}, {2, 5, 0}}) {
      Mat image = new Mat();
      Core.repeat(photo, run[0], run[1], image);
      long before = liveHeap();
      try (Segmenter segmenter = Segmenter.builder().workingPixels(run[2]).build()) {
        double millis = medianMillis(segmenter, image);
        System.out.printf(
            "the default at %.2f MP, working pixels %d: %.0f ms, %.0f MB of heap%n",
            image.total() / 1e6, run[2], millis, (liveHeap() - before) / 1e6);
      }
      image.release();
    }
  }

  private static void byContent(Inputs inputs) {
    Random random = new Random(1);
    Map<String, IntBinaryOperator> patterns = new TreeMap<>();
    patterns.put("noise", (x, y) -> random.nextInt(1 << 20));
    patterns.put("constant", (x, y) -> 1);
    patterns.put("ramp", (x, y) -> x + y);
    patterns.put("checkerboard", (x, y) -> (x + y) % 2);
    patterns.put(
        "spiral",
        (x, y) ->
            (int) (1000 * Math.sin(Math.hypot(x - 240, y - 160) + Math.atan2(y - 160, x - 240))));
    try (Amr amr = Amr.builder().build()) {
      double photo =
          inputs.read("sobel").stream()
              .mapToDouble(gradient -> nanosPerPixelAndScale(amr, gradient))
              .average()
              .orElseThrow();
      System.out.printf("AMR on photos' Sobel maps: %.2f ns a pixel and scale%n", photo);
      patterns.forEach(
          (name, pattern) -> {
            Mat gradient = new Mat(321, 481, CvType.CV_32F);
            gradient.put(
                0,
                0,
                IntStream.range(0, 321 * 481)
                    .mapToDouble(p -> pattern.applyAsInt(p % 481, p / 481))
                    .toArray());
            double ratio = nanosPerPixelAndScale(amr, gradient) / photo;
            System.out.printf(
                "AMR on %s: %.2f times that, over %d scales%n", name, ratio, amr.scalesRun());
          });
    }
  }

  private static double nanosPerPixelAndScale(Amr amr, Mat gradient) {
    return 1e6 * medianMillis(amr, gradient) / gradient.total() / amr.scalesRun();
  }

  private static double medianMillis(MatOperator operator, Mat src) {
    try (MatScope scope = new MatScope()) {
      Mat dst = scope.newMat();
      return Stopwatch.repeatedly(3000, 6, () -> operator.apply(src, dst));
    }
  }

  /** A pan to and fro, with a cut to another picture now and then. */
  private static Mat pan(List<Mat> photos, int frame, MatScope scope) {
    Mat shift = scope.own(new Mat(2, 3, CvType.CV_64F));
    shift.put(0, 0, 1, 0, Math.abs(frame % 60 - 30), 0, 1, 0);
    Mat moved = scope.newMat();
    Imgproc.warpAffine(photos.get(frame / 200 % photos.size()), moved, shift, photos.get(0).size());
    return moved;
  }

  private static void overFrames(
      String name, Labeller labeller, BiFunction<Integer, MatScope, Mat> film) throws IOException {
    System.out.println(name + ":");
    Mat labels = new Mat();
    long before = liveHeap();
    try (labeller) {
      long buffers = 0;
      double[] millis = new double[FRAMES];
      Map<Long, Long> warm = Map.of();
      Map<Long, Long> latest = new HashMap<>();
      for (int frame = 1; frame <= FRAMES; frame++) {
        try (MatScope scope = new MatScope()) {
          Mat picture = film.apply(frame, scope);
          millis[frame - 1] = Stopwatch.once(() -> labeller.apply(picture, labels));
        }
        if (frame == FRAMES / 10) {
          buffers = liveHeap() - before;
          warm = allocatedByThread();
        }
        // An idle helper ends after a minute, and takes its count with it.
        if (frame % 100 == 0) {
          latest.putAll(allocatedByThread());
        }
        if (frame % (FRAMES / 5) == 0) {
          System.out.println(
              "after " + frame + " frames: " + status("VmRSS") / 1024 + " MB resident");
        }
      }
      double[] warmMillis = Arrays.stream(millis, FRAMES / 10, FRAMES).sorted().toArray();
      System.out.printf(
          "a frame takes %.1f ms at the median, and %.1f at the 99th percentile%n",
          warmMillis[warmMillis.length / 2], warmMillis[warmMillis.length * 99 / 100]);
      warm.forEach((thread, bytes) -> latest.merge(thread, -bytes, Long::sum));
      double each = latest.values().stream().mapToLong(bytes -> bytes).sum() / (0.9 * FRAMES);
      System.out.printf(
          "a 640x480 frame allocates %.0f kB, %.2f%% of its %.1f MB of heap buffers%n",
          each / 1e3, 100 * each / buffers, buffers / 1e6);
    }
  }

  private static long status(String key) throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith(key))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  private static Map<Long, Long> allocatedByThread() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Map<Long, Long> bytes = new HashMap<>();
    for (long thread : threads.getAllThreadIds()) {
      bytes.put(thread, threads.getThreadAllocatedBytes(thread));
    }
    bytes.values().removeIf(count -> count < 0);
    return bytes;
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
