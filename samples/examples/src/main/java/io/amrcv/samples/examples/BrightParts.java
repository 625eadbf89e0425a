package io.amrcv.samples.examples;

import io.amrcv.amr.ObjectTracker;
import io.amrcv.amr.Segmentation;
import io.amrcv.io.exports.Measured;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.PixelSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.videoio.VideoCapture;

/** Measures, exports, tracks and counts what a {@link ThresholdLabeller} finds in a video. */
public final class BrightParts {
  private BrightParts() {}

  /** Takes a video, a pixel's size such as 0.5mm, and a folder for each frame's files. */
  public static void main(String[] arguments) throws IOException {
    OpenCv.load();
    PixelSize pixel = PixelSize.parse(arguments[1]);
    Path folder = Files.createDirectories(Path.of(arguments[2]));
    VideoCapture video = new VideoCapture(arguments[0]);
    try (MatScope scope = new MatScope()) {
      Mat image = scope.newMat();
      if (!video.read(image)) {
        throw new IOException("cannot read " + arguments[0]);
      }
      try (ObjectTracker tracker =
          ObjectTracker.builder(new ThresholdLabeller(128))
              .line(new Point(image.cols() / 2.0, 0), new Point(image.cols() / 2.0, image.rows()))
              .build()) {
        int frame = 0;
        do {
          try (Segmentation parts = tracker.segment(Capture.of(image).withPixelSize(pixel))) {
            Measured measured = Measured.of(parts, image);
            measured.csv("frame " + frame).write(folder.resolve(frame + ".csv"));
            measured.geoJson(parts.labels()).write(folder.resolve(frame + ".geojson"));
          }
          frame++;
        } while (video.read(image));
        System.out.printf(
            "%d parts; %d crossed the middle to the right, and %d to the left%n",
            tracker.count(), tracker.forward(0), tracker.backward(0));
      }
    } finally {
      video.release();
    }
  }
}
