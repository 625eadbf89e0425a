package io.amrcv.samples.examples;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.RegionGraph;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import java.util.List;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.videoio.VideoCapture;
import org.opencv.videoio.Videoio;

/**
 * A robot's camera loop: the floor is the region just ahead, and obstacles are what stands on it.
 */
public final class FloorFinder {
  private FloorFinder() {}

  /** Takes a camera's index or an MJPEG AVI file, and prints a line for each frame. */
  public static void main(String[] arguments) {
    OpenCv.load();
    VideoCapture camera =
        arguments[0].matches("\\d+")
            ? new VideoCapture(Integer.parseInt(arguments[0]))
            : new VideoCapture(arguments[0], Videoio.CAP_OPENCV_MJPEG);
    if (!camera.isOpened()) {
      throw new IllegalArgumentException("cannot open " + arguments[0]);
    }
    try (MatScope scope = new MatScope();
        VideoSegmenter video = VideoSegmenter.of(Segmenter.builder().build())) {
      Mat frame = scope.newMat();
      Mat labels = scope.newMat();
      while (camera.read(frame)) {
        video.apply(frame, labels);
        Regions regions = Regions.of(labels);
        Region floor = regions.at(frame.cols() / 2, frame.rows() - 1);
        // A neighbour as wide as the floor is the wall behind it.
        List<Rect> obstacles =
            RegionGraph.of(labels).neighbours(floor.label()).stream()
                .map(label -> regions.get(label).box())
                .filter(box -> box.width < 0.8 * floor.box().width)
                .toList();
        System.out.println("floor " + floor.label() + ", obstacles " + obstacles);
      }
    } finally {
      camera.release();
    }
  }
}
