package io.amrcv.training.thorough;

import io.amrcv.amr.count.internal.InstanceSegmenter;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.models.Tensor;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.thorough.internal.Backbones;
import io.amrcv.thorough.internal.Candidate;
import io.amrcv.thorough.internal.CandidateSearch;
import io.amrcv.thorough.internal.Mask;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * Runs the thorough counter's search on labelled images, and writes what the choice is fitted on.
 *
 * <p>It takes the folder of compose_scenes.py and a folder to write into, and needs the large
 * models in the standard store. A second run skips what the first wrote. candidates.py reads the
 * files.
 */
public final class GatherCandidates {
  private static final int VERSION = 1;

  /** In a truth, 0 is unlabelled, 1 the background, and the objects follow. */
  private static final int FIRST_OBJECT = 2;

  private GatherCandidates() {}

  public static void main(String[] arguments) throws IOException {
    Checks.that(arguments.length == 2, "usage: GatherCandidates SCENES OUT");
    List<Path> images;
    try (Stream<Path> files = Files.walk(Path.of(arguments[0]), 3)) {
      images =
          files
              .filter(file -> file.getParent() != null && file.getParent().endsWith("images"))
              .sorted()
              .toList();
    }
    Path folder = Files.createDirectories(Path.of(arguments[1]));
    OpenCv.load();
    try (MatScope scope = new MatScope();
        Backbones models = new Backbones(ModelStore.standard());
        Frame frame = Frame.builder().preset(Preset.OPEN).build();
        Amr filter = Amr.builder().minScale(2).maxScale(4).build()) {
      InstanceSegmenter network =
          new InstanceSegmenter(scope, null, filter, 0, Parallel.allCores());
      for (Path image : images) {
        Path kind = image.resolve("../..").normalize();
        String name = image.getFileName().toString().replaceFirst("\\.png$", ".bin");
        Path out = folder.resolve(kind.getFileName() + "~" + name);
        if (!Files.exists(out)) {
          try (MatScope mats = new MatScope()) {
            frame.load(Capture.of(mats.own(Imgcodecs.imread(image.toString()))));
            String labels = kind.resolve("truth").resolve(image.getFileName()).toString();
            Mat truth = mats.own(Imgcodecs.imread(labels, Imgcodecs.IMREAD_UNCHANGED));
            Checks.that(
                truth.size().equals(frame.fullSize()), "%s is missing, or of another size", labels);
            truth.convertTo(truth, CvType.CV_32S);
            CandidateSearch search =
                new CandidateSearch(models, network, frame, 0, Parallel.allCores(), done -> {});
            List<Mask> masks = Candidate.masksOf(search.candidates);
            write(
                out,
                truth.size(),
                search.descriptions,
                search.overlaps,
                matches(masks, truth),
                runsOf(masks));
          }
        }
      }
      network.close();
    }
  }

  /** Gives each mask its best object's label, their IoU, and its share of unlabelled pixels. */
  private static Tensor matches(List<Mask> masks, Mat truth) {
    int width = truth.cols();
    int[] labels = new int[(int) truth.total()];
    truth.get(0, 0, labels);
    int[] areas = new int[Math.max(FIRST_OBJECT, Arrays.stream(labels).max().orElse(0) + 1)];
    Arrays.stream(labels).forEach(label -> areas[label]++);
    float[] rows = new float[3 * masks.size()];
    for (int n = 0; n < masks.size(); n++) {
      Mask mask = masks.get(n);
      int[] common = new int[areas.length];
      mask.forEachRun(
          (y, first, end) -> {
            for (int x = first; x < end; x++) {
              common[labels[y * width + x]]++;
            }
          });
      for (int label = FIRST_OBJECT; label < areas.length; label++) {
        float iou = (float) common[label] / (mask.area + areas[label] - common[label]);
        if (iou > rows[3 * n + 1]) {
          rows[3 * n] = label;
          rows[3 * n + 1] = iou;
        }
      }
      rows[3 * n + 2] = (float) common[0] / mask.area;
    }
    return Tensor.of(rows, masks.size(), 3);
  }

  /** Returns a row for each run: its mask, its row, its first column and its end. */
  private static Tensor runsOf(List<Mask> masks) {
    int[] count = {0};
    masks.forEach(mask -> mask.forEachRun((y, first, end) -> count[0]++));
    FloatBuffer runs = FloatBuffer.allocate(4 * count[0]);
    for (int n = 0; n < masks.size(); n++) {
      float number = n;
      masks.get(n).forEachRun((y, first, end) -> runs.put(number).put(y).put(first).put(end));
    }
    return Tensor.of(runs.array(), count[0], 4);
  }

  /** Writes the version and the image's size, and then each table after its shape. */
  private static void write(Path out, Size image, Tensor... tables) throws IOException {
    int words = 3 + Arrays.stream(tables).mapToInt(table -> 2 + table.values().length).sum();
    ByteBuffer bytes = ByteBuffer.allocate(4 * words).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(VERSION).putInt((int) image.height).putInt((int) image.width);
    for (Tensor table : tables) {
      bytes.putInt(table.size(0)).putInt(table.size(1));
      for (float value : table.values()) {
        bytes.putFloat(value);
      }
    }
    Path part = Files.write(out.resolveSibling(out.getFileName() + ".part"), bytes.array());
    Files.move(part, out, StandardCopyOption.ATOMIC_MOVE);
  }
}
