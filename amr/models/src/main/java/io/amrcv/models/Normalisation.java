package io.amrcv.models;

import io.amrcv.models.internal.Blobs;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * How a model wants a picture: the order of its three planes, each as (value − mean) / deviation,
 * where values run from 0 to 1.
 *
 * <pre>{@code
 * Tensor planes = Normalisation.IMAGENET.toTensor(image);
 * }</pre>
 */
public final class Normalisation {
  /** RGB from 0 to 1. */
  public static final Normalisation UNIT =
      of(ChannelOrder.RGB, new double[] {0, 0, 0}, new double[] {1, 1, 1});

  /** RGB by the means and deviations of ImageNet, which most pretrained models expect. */
  public static final Normalisation IMAGENET =
      of(ChannelOrder.RGB, new double[] {0.485, 0.456, 0.406}, new double[] {0.229, 0.224, 0.225});

  private final ChannelOrder order;
  private final double[] mean;
  private final double[] deviation;

  private Normalisation(ChannelOrder order, double[] mean, double[] deviation) {
    this.order = order;
    this.mean = mean;
    this.deviation = deviation;
  }

  /** Takes three means and three deviations, in the model's order of planes. */
  public static Normalisation of(ChannelOrder order, double[] mean, double[] deviation) {
    Checks.that(
        Checks.present("mean", mean).length == 3
            && Checks.present("deviation", deviation).length == 3,
        "three means and three deviations are needed");
    for (int plane = 0; plane < 3; plane++) {
      Checks.that(Double.isFinite(mean[plane]), "a mean is %s; it must be finite", mean[plane]);
      Checks.positive("a deviation", deviation[plane]);
    }
    return new Normalisation(Checks.present("order", order), mean.clone(), deviation.clone());
  }

  /** Returns 1 × 3 × height × width of a BGR image: CV_8UC3, or CV_32FC3 from 0 to 1. */
  public Tensor toTensor(Mat bgr) {
    Checks.image("bgr", bgr);
    boolean bytes = bgr.type() == CvType.CV_8UC3;
    Checks.type(bytes || bgr.type() == CvType.CV_32FC3, "bgr", bgr, "CV_8UC3 or CV_32FC3");
    double white = bytes ? 255 : 1;
    try (MatScope scope = new MatScope()) {
      Mat blob =
          new Blobs(scope)
              .pack(bgr, order == ChannelOrder.RGB, times(mean, white), times(deviation, white));
      return Tensor.of(Blobs.values(blob), Blobs.shape(blob));
    }
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  @Override
  public String toString() {
    return "(" + order + " - " + Arrays.toString(mean) + ") / " + Arrays.toString(deviation);
  }
}
