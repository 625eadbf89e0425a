package io.amrcv.thorough.internal;

import static java.util.Objects.requireNonNull;

import io.amrcv.models.Model;
import io.amrcv.models.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/**
 * A part of the image as SAM has encoded it. A prompt is decoded on a small window of the features
 * around it, which takes a millisecond where the whole grid takes fifty.
 */
final class SamView {
  /** The side of a cell in SAM's pixels. The input's sides are multiples of two cells. */
  static final int CELL = 16;

  /** SAM's roles of a point. */
  static final int PADDING = -1;

  static final int OUTSIDE = 0;
  static final int INSIDE = 1;
  static final int TOP_LEFT = 2;
  static final int BOTTOM_RIGHT = 3;

  /** The features at a point: of its cell, of its quarter of that, and of its sixteenth. */
  static final int FEATURES = 256 + 64 + 32;

  private static final int MASK_CELLS = 4;

  /** The cells of one run of the decoder. More would leave the processor's cache. */
  private static final int BATCH_CELLS = 1536;

  /**
   * One of a prompt's four masks. The first is for a clear prompt, and the rest for a lone click.
   */
  static final class Answer {
    final LogitGrid logits;

    /** SAM's guess of the IoU. */
    final double quality;

    /** How much of the window's rim it reaches, where the image goes on beyond that. */
    final double overflow;

    private Answer(LogitGrid logits, double quality, double overflow) {
      this.logits = logits;
      this.quality = quality;
      this.overflow = overflow;
    }
  }

  final FeatureGrid grid;

  /** SAM's pixels along one of the image's. */
  final double zoom;

  private final Model decoder;
  private final Size image;

  SamView(Backbones models, Mat bgr, Rect place, double zoom) {
    this(models.encoder, models.decoder, bgr, place, zoom);
  }

  SamView(Model encoder, Model decoder, Mat bgr, Rect place, double zoom) {
    this.zoom = zoom;
    this.decoder = decoder;
    image = bgr.size();
    grid = new FeatureGrid(encoder, bgr, place, Pictures.zoomed(place.size(), zoom, 2 * CELL));
  }

  /** A prompt is x, y and the role of each of its points, in pixels of the image. */
  static double[] click(Point point) {
    return new double[] {point.x, point.y, INSIDE, point.x, point.y, PADDING};
  }

  static double[] box(Rect2d box) {
    Point end = box.br();
    return new double[] {box.x, box.y, TOP_LEFT, end.x, end.y, BOTTOM_RIGHT, box.x, box.y, PADDING};
  }

  /** Returns the side of a window, in cells, that holds an object of this extent with a margin. */
  int windowFor(double extent) {
    return (int) Math.ceil(1.3 * extent * zoom / CELL + 2);
  }

  /** Returns four answers for each prompt. All prompts must have as many points. */
  List<List<Answer>> decode(List<double[]> prompts, int window) {
    int columns = Math.min(window, grid.columns);
    int rows = Math.min(window, grid.rows);
    int batch = Math.max(1, BATCH_CELLS / (columns * rows));
    List<List<Answer>> answers = new ArrayList<>();
    for (int first = 0; first < prompts.size(); first += batch) {
      decode(
          prompts.subList(first, Math.min(prompts.size(), first + batch)), columns, rows, answers);
    }
    return answers;
  }

  private void decode(List<double[]> prompts, int columns, int rows, List<List<Answer>> answers) {
    int count = prompts.size();
    int length = prompts.get(0).length;
    int row = columns * grid.depth;
    float[] features = new float[count * rows * row];
    float[] points = new float[count * length];
    List<Rect> windows = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      double[] prompt = prompts.get(n);
      Rect window = windowAround(prompt, columns, rows);
      windows.add(window);
      for (int y = 0; y < rows; y++) {
        int first = ((window.y + y) * grid.columns + window.x) * grid.depth;
        System.arraycopy(grid.values, first, features, (n * rows + y) * row, row);
      }
      for (int i = 0; i < length; i += 3) {
        points[n * length + i] = (float) ((grid.column(prompt[i]) - window.x) * CELL);
        points[n * length + i + 1] = (float) ((grid.row(prompt[i + 1]) - window.y) * CELL);
        points[n * length + i + 2] = (float) prompt[i + 2];
      }
    }
    Map<String, Tensor> result =
        decoder.run(
            Map.of(
                "windows", Tensor.of(features, count, rows, columns, grid.depth),
                "points", Tensor.of(points, count, length / 3, 3)));
    float[] masks = requireNonNull(result.get("masks")).values();
    float[] qualities = requireNonNull(result.get("quality")).values();
    int cells = MASK_CELLS * MASK_CELLS * columns * rows;
    for (int n = 0; n < count; n++) {
      List<Answer> four = new ArrayList<>();
      for (int i = 4 * n; i < 4 * n + 4; i++) {
        float[] values = Arrays.copyOfRange(masks, i * cells, (i + 1) * cells);
        LogitGrid logits =
            new LogitGrid(values, MASK_CELLS * columns, MASK_CELLS * rows, placeOf(windows.get(n)));
        four.add(new Answer(logits, qualities[i], overflow(logits, image)));
      }
      answers.add(four);
    }
  }

  private Rect windowAround(double[] prompt, int columns, int rows) {
    boolean isBox = prompt[2] == TOP_LEFT;
    double x = grid.column(isBox ? (prompt[0] + prompt[3]) / 2 : prompt[0]);
    double y = grid.row(isBox ? (prompt[1] + prompt[4]) / 2 : prompt[1]);
    return new Rect(
        (int) Math.max(0, Math.min(grid.columns - columns, Math.round(x - columns / 2.0))),
        (int) Math.max(0, Math.min(grid.rows - rows, Math.round(y - rows / 2.0))),
        columns,
        rows);
  }

  private Rect2d placeOf(Rect window) {
    double across = (double) grid.place.width / grid.columns;
    double down = (double) grid.place.height / grid.rows;
    return new Rect2d(
        grid.place.x + window.x * across,
        grid.place.y + window.y * down,
        window.width * across,
        window.height * down);
  }

  static double overflow(LogitGrid logits, Size image) {
    Rect2d place = logits.place;
    double slack = 0.01;
    int reached = 0;
    for (int x = 0; x < logits.columns; x++) {
      int last = (logits.rows - 1) * logits.columns + x;
      reached += place.y > slack && logits.values[x] > 0 ? 1 : 0;
      reached += place.br().y < image.height - slack && logits.values[last] > 0 ? 1 : 0;
    }
    for (int first = 0; first < logits.values.length; first += logits.columns) {
      int last = first + logits.columns - 1;
      reached += place.x > slack && logits.values[first] > 0 ? 1 : 0;
      reached += place.br().x < image.width - slack && logits.values[last] > 0 ? 1 : 0;
    }
    return reached / (2.0 * (logits.columns + logits.rows));
  }

  /** Adds the {@link #FEATURES} at a point. make_graphs.py says how a cell's row is laid out. */
  void addAt(double x, double y, float[] sum) {
    int column = (int) Math.max(0, Math.min(4 * grid.columns - 1, 4 * grid.column(x)));
    int row = (int) Math.max(0, Math.min(4 * grid.rows - 1, 4 * grid.row(y)));
    int cell = (row / 4 * grid.columns + column / 4) * grid.depth;
    int quarter = (row & 2) + (column >> 1 & 1);
    int sixteenth = 4 * quarter + 2 * (row & 1) + (column & 1);
    add(cell, sum, 0, 256);
    add(cell + 256 + 64 * quarter, sum, 256, 64);
    add(cell + 512 + 32 * sixteenth, sum, 320, 32);
  }

  private void add(int from, float[] sum, int to, int count) {
    for (int i = 0; i < count; i++) {
      sum[to + i] += grid.values[from + i];
    }
  }
}
