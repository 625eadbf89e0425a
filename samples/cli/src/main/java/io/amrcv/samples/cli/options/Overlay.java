package io.amrcv.samples.cli.options;

import io.amrcv.amr.draw.LabelPainter;
import java.util.function.IntPredicate;
import org.opencv.core.Mat;

/** The ways to show labels on their picture. */
public enum Overlay {
  BOUNDARIES,
  TINT,
  MEAN,
  LABELS,
  NUMBERED;

  /** Only the numbered style marks the doubtful objects. */
  public void paint(LabelPainter painter, Mat image, Mat labels, IntPredicate isDoubtful, Mat dst) {
    switch (this) {
      case BOUNDARIES -> painter.boundaries(image, labels, dst);
      case TINT -> painter.tinted(image, labels, dst);
      case MEAN -> painter.meanColours(image, labels, dst);
      case NUMBERED -> painter.numbered(image, labels, isDoubtful, dst);
      case LABELS -> painter.labelColours(labels, dst);
    }
  }
}
