package io.amrcv.samples.examples;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.opencv.ChannelOrder;
import org.opencv.core.Mat;

/** The body of an EasyOpenCV pipeline, which is handed RGBA frames and shows the Mat returned. */
public final class RgbaPipeline implements AutoCloseable {
  private final Segmenter segmenter = Segmenter.builder().channelOrder(ChannelOrder.RGB).build();
  private final LabelPainter painter =
      LabelPainter.builder().channelOrder(ChannelOrder.RGB).build();
  private final Mat labels = new Mat();

  /** OpenCV must be loaded by now, as the host sees to. */
  public RgbaPipeline() {}

  /** Draws the regions' boundaries on the frame, and returns it. */
  public Mat processFrame(Mat rgba) {
    segmenter.apply(rgba, labels);
    painter.boundaries(rgba, labels, rgba);
    return rgba;
  }

  @Override
  public void close() {
    segmenter.close();
    painter.close();
    labels.release();
  }
}
