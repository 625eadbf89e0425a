package io.amrcv.amr.video.internal.flow;

import org.opencv.core.Mat;
import org.opencv.video.DISOpticalFlow;

/**
 * Optical flow by OpenCV's video module. Only this class names that module, which some hosts lack.
 */
final class DenseFlow {
  private final DISOpticalFlow finder = DISOpticalFlow.create(DISOpticalFlow.PRESET_FAST);

  DenseFlow() {
    finder.setFinestScale(1);
    finder.setVariationalRefinementIterations(1);
  }

  void find(Mat grey, Mat earlierGrey, Mat flow) {
    // A flow of the right size would be taken as a first guess.
    flow.release();
    finder.calc(grey, earlierGrey, flow);
  }
}
