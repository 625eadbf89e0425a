package io.amrcv.samples.benchmarks;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * For each byte of input, runs an operator over some images and prints the milliseconds an image.
 * It runs on the jar of any checkout, and so calls only what release 0.2.0 has.
 */
public final class WarmTimer {
  private WarmTimer() {}

  /** Takes "pipeline" or "amr", the threads, and the images. */
  public static void main(String[] arguments) throws IOException {
    OpenCv.load();
    int threads = Integer.parseInt(arguments[1]);
    Core.setNumThreads(threads);
    List<Mat> images =
        Stream.of(arguments)
            .skip(2)
            .map(file -> Imgcodecs.imread(file, Imgcodecs.IMREAD_UNCHANGED))
            .toList();
    boolean isAmr = arguments[0].equals("amr");
    try (MatOperator operator =
        isAmr
            ? Amr.builder().threads(threads).build()
            : Segmenter.builder().threads(threads).build()) {
      Mat dst = new Mat();
      while (System.in.read() >= 0) {
        long start = System.nanoTime();
        images.forEach(image -> operator.apply(image, dst));
        System.out.println((System.nanoTime() - start) / 1e6 / images.size());
      }
    }
  }
}
