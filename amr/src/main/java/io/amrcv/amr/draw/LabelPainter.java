package io.amrcv.amr.draw;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.MeanColours;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.Runs;
import io.amrcv.opencv.internal.Validity;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Draws label images: boundaries or numbered objects on the photo, each region's mean colour, or a
 * colour for each label.
 *
 * <p>Images are 1, 3 or 4 channels at CV_8U, CV_16U or CV_32F, and labels one channel of integers.
 * Pictures are CV_8U in the painter's channel order, with an opaque fourth channel if the image has
 * one. A pixel that is NaN is black. A boundary pixel is one whose right or lower neighbour has
 * another label. The cost is O(1) a pixel. The painter has two inputs, and otherwise keeps {@link
 * MatOperator}'s contract.
 *
 * <pre>{@code
 * try (LabelPainter painter = LabelPainter.builder().build()) {
 *   painter.boundaries(image, labels, result);
 * }
 * }</pre>
 */
public final class LabelPainter implements AutoCloseable {
  private final ChannelOrder order;
  private final int boundaryColour;
  private final int lineWidth;
  private final boolean skipZero;
  private final Buffers<State> buffers;

  private LabelPainter(Builder settings) {
    order = settings.channelOrder;
    boundaryColour = Checks.between("boundaryColour", settings.boundaryColour, 0, 0xFFFFFF);
    lineWidth = Checks.between("lineWidth", settings.lineWidth, 0, 255);
    skipZero = settings.skipZero;
    buffers = Buffers.ofColour("LabelPainter", order, settings.valueRange, State::new);
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the colour of {@code label} as 0xRRGGBB. It depends on the label alone; 0 is black. */
  public static int colourOf(int label) {
    if (label == 0) {
      return 0;
    }
    int mixed = label * 0x9E3779B9;
    mixed = (mixed ^ mixed >>> 15) * 0x85EBCA6B;
    mixed ^= mixed >>> 13;
    // Three quarters of each channel, lifted by a quarter, keeps every colour clear of black.
    return (mixed >> 1 & 0x7F7F7F) + (mixed >> 2 & 0x3F3F3F) + 0x404040;
  }

  /** Draws the boundaries of {@code labels} over {@code image}. */
  public void boundaries(Mat image, Mat labels, Mat dst) {
    paintOver(image, labels, dst, state -> drawBoundaries(state, labels));
  }

  /** Tints each region of {@code image} with its label's colour, and draws the boundaries. */
  public void tinted(Mat image, Mat labels, Mat dst) {
    paintOver(
        image,
        labels,
        dst,
        state -> {
          fill(state, labels, LabelPainter::colourOf, state.layer);
          Core.addWeighted(state.canvas, 0.6, state.layer, 0.4, 0, state.canvas);
          drawBoundaries(state, labels);
        });
  }

  /**
   * Outlines each object of {@code labels} over {@code image}, in one of a few bright colours, and
   * writes its label on it. Label 0 is the background, and is left as it is. A number is left out
   * where the objects are too small to hold it, which takes about three pixels a digit.
   */
  public void numbered(Mat image, Mat labels, Mat dst) {
    numbered(image, labels, label -> false, dst);
  }

  /**
   * As {@link #numbered(Mat, Mat, Mat)}, and outlines the doubtful objects in dashes of black and
   * white. It takes a test of labels, such as {@code result::isDoubtful}.
   */
  public void numbered(Mat image, Mat labels, IntPredicate isDoubtful, Mat dst) {
    Checks.present("isDoubtful", isDoubtful);
    buffers.run(
        state -> {
          load(state, image, labels, dst);
          Numbering.paint(
              state.canvas, state.arrays.continuous(labels, CvType.CV_32S), isDoubtful, lineWidth);
          finish(state, image.channels(), dst);
        });
  }

  /** Fills each region with its mean colour in {@code image}. */
  public void meanColours(Mat image, Mat labels, Mat dst) {
    paintOver(
        image,
        labels,
        dst,
        state -> {
          LabelIndex index = state.index;
          index.read("labels", labels);
          double[] means = MeanColours.of(index, state.canvas);
          fill(state, labels, label -> packed(means, index.numberOf(label)), state.canvas);
        });
  }

  /** Fills each region with {@link #colourOf} its label, in three channels. */
  public void labelColours(Mat labels, Mat dst) {
    buffers.run(
        state -> {
          Checks.labels("labels", labels);
          Checks.present("dst", dst);
          state.canvas = state.copy;
          fill(state, labels, LabelPainter::colourOf, state.canvas);
          finish(state, 3, dst);
        });
  }

  /** Frees the buffers. */
  @Override
  public void close() {
    buffers.close();
  }

  /** Has the strokes paint on a copy of the image, and spares label 0 if that is wanted. */
  private void paintOver(Mat image, Mat labels, Mat dst, Consumer<State> strokes) {
    buffers.run(
        state -> {
          load(state, image, labels, dst);
          boolean spares = skipZero && Core.countNonZero(labels) < labels.total();
          if (spares) {
            state.canvas.copyTo(state.unpainted);
          }
          strokes.accept(state);
          if (spares) {
            Core.compare(labels, Scalar.all(0), state.unlabelled, Core.CMP_EQ);
            state.unpainted.copyTo(state.canvas, state.unlabelled);
          }
          finish(state, image.channels(), dst);
        });
  }

  private void load(State state, Mat image, Mat labels, Mat dst) {
    Checks.colour("image", image);
    Checks.labels("labels", labels);
    Checks.sameSize("labels", labels, "image", image);
    Checks.present("dst", dst);
    state.validity.read("image", image, null, Double.NaN);
    Mat bytes = state.input.toBytes(state.input.bgr("image", image, state.validity.valid, false));
    state.canvas = bytes.nativeObj == dst.nativeObj && dst.isContinuous() ? dst : state.copy;
    bytes.copyTo(state.canvas);
  }

  private void finish(State state, int channels, Mat dst) {
    boolean rgb = order == ChannelOrder.RGB;
    if (channels == 4) {
      Imgproc.cvtColor(state.canvas, dst, rgb ? Imgproc.COLOR_BGR2RGBA : Imgproc.COLOR_BGR2BGRA);
    } else if (rgb) {
      Imgproc.cvtColor(state.canvas, dst, Imgproc.COLOR_BGR2RGB);
    } else {
      state.canvas.copyTo(dst);
    }
  }

  private static int packed(double[] means, int region) {
    int colour = 0;
    for (int channel = 0; channel < 3; channel++) {
      colour |= (int) Math.round(means[MeanColours.CHANNELS * region + channel]) << (8 * channel);
    }
    return colour;
  }

  private static void fill(State state, Mat labels, IntUnaryOperator palette, Mat picture) {
    Mat ints = state.arrays.continuous(labels, CvType.CV_32S);
    int width = ints.cols();
    int height = ints.rows();
    int[] row = new int[width];
    int[] above = new int[width];
    byte[] colours = new byte[3 * width];
    picture.create(height, width, CvType.CV_8UC3);
    for (int y = 0; y < height; y++) {
      ints.get(y, 0, row);
      // A row keeps the colours of the one above, except where its labels differ.
      for (int x = 0; x < width; x++) {
        x = y == 0 ? x : Runs.nextDifference(row, above, 0, x, width);
        if (x < width) {
          int colour = palette.applyAsInt(row[x]);
          colours[3 * x] = (byte) colour;
          colours[3 * x + 1] = (byte) (colour >> 8);
          colours[3 * x + 2] = (byte) (colour >> 16);
        }
      }
      picture.put(y, 0, colours);
      System.arraycopy(row, 0, above, 0, width);
    }
  }

  private void drawBoundaries(State state, Mat labels) {
    Borders.mark(labels, state.layer);
    int thickness =
        lineWidth > 0 ? lineWidth : Math.max(1, (int) Math.sqrt((double) labels.total()) / 600);
    if (thickness > 1) {
      Fill.anew(state.pen, new Size(thickness, thickness), CvType.CV_8UC1, 1);
      Imgproc.dilate(state.layer, state.layer, state.pen);
    }
    state
        .canvas
        .setTo(
            new Scalar(boundaryColour & 0xFF, boundaryColour >> 8 & 0xFF, boundaryColour >> 16),
            state.layer)
        .release();
  }

  private static final class State extends Scratch {
    final ColourInput input;
    final LabelIndex index = new LabelIndex(scope);
    final Mat copy = scope.newMat();

    /** The caller's own image, if that is BGR and is to be painted over, and else the copy. */
    Mat canvas = copy;

    final Mat layer = scope.newMat();
    final Mat pen = scope.newMat();
    final Validity validity = new Validity(scope::newMat);
    final Mat unlabelled = scope.newMat();
    final Mat unpainted = scope.newMat();

    State(MatScope scope, ColourInput input) {
      super(scope);
      this.input = input;
    }
  }

  /** The settings of a {@link LabelPainter}. */
  public static final class Builder {
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;
    private int boundaryColour = 0xFFFF00;
    private int lineWidth;
    private boolean skipZero;

    private Builder() {}

    /** Sets the channel order of images and pictures; BGR by default. */
    public Builder channelOrder(ChannelOrder channelOrder) {
      this.channelOrder = channelOrder;
      return this;
    }

    /** Sets the image's black and white; guessed for each image by default. */
    public Builder valueRange(ValueRange valueRange) {
      this.valueRange = valueRange;
      return this;
    }

    /** Sets the boundaries' colour as 0xRRGGBB; yellow by default. */
    public Builder boundaryColour(int boundaryColour) {
      this.boundaryColour = boundaryColour;
      return this;
    }

    /** Sets the boundaries' width in pixels. The default, 0, suits it to the image's size. */
    public Builder lineWidth(int lineWidth) {
      this.lineWidth = lineWidth;
      return this;
    }

    /**
     * Leaves the image as it is where the label is 0, as outside a mask. By default 0 is painted
     * like any other region.
     */
    public Builder skipZero(boolean skipZero) {
      this.skipZero = skipZero;
      return this;
    }

    /** Checks the settings and returns the painter. */
    public LabelPainter build() {
      return new LabelPainter(this);
    }
  }
}
