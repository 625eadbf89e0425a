package io.amrcv.samples.benchmarks.scores;

import io.amrcv.amr.region.Region;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.benchmarks.scores.Measurement.Job;
import io.amrcv.samples.benchmarks.scores.PromptedImage.Click;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.csv.CSVFormat;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/** The measurements of {@code cut}, whose prompts are made from the truths. */
final class CutJobs {
  private static final int CORRECTIONS = 3;

  private CutJobs() {}

  static Job boxes(SceneSet set, Object... flags) {
    return trial -> cutBoxes(trial, set, box -> box, flags);
  }

  /** Moves each side of each box by up to a tenth of the box's size. */
  static Job looseBoxes(SceneSet set) {
    return trial -> {
      Random random = new Random(1);
      return cutBoxes(
          trial, set, box -> new Rect(moved(box.tl(), box, random), moved(box.br(), box, random)));
    };
  }

  private static Point moved(Point corner, Rect box, Random random) {
    return new Point(
        Math.rint(corner.x + box.width * random.nextDouble(-0.1, 0.1)),
        Math.rint(corner.y + box.height * random.nextDouble(-0.1, 0.1)));
  }

  static Job clicks(SceneSet set, Object... flags) {
    return trial -> {
      try (MatScope scope = new MatScope()) {
        List<PromptedImage> images = PromptedImage.allOf(set, scope);
        return cut(trial, set, images, "--clicks", clickTable(images), flags);
      }
    };
  }

  /** Adds clicks in turn, each in the middle of its object's largest error. */
  static Job correctedClicks(SceneSet set) {
    return trial -> {
      try (MatScope scope = new MatScope()) {
        List<PromptedImage> images = PromptedImage.allOf(set, scope);
        List<String> table = clickTable(images);
        Map<String, Double> scores = new LinkedHashMap<>();
        cut(trial, set, images, "--clicks", table)
            .forEach((name, value) -> scores.put(name + " before", value));
        for (int round = 0; round < CORRECTIONS; round++) {
          for (PromptedImage image : images) {
            table.addAll(corrections(image, trial.labels.resolve(image.name() + ".labels.png")));
          }
          scores.putAll(cut(trial, set, images, "--clicks", table));
        }
        return scores;
      }
    };
  }

  private static List<String> corrections(PromptedImage image, Path labelFile) throws IOException {
    List<String> rows = new ArrayList<>();
    try (MatScope outer = new MatScope()) {
      Mat labels = ImageReader.of(labelFile).labels(outer);
      for (int i = 0; i < image.objects().size(); i++) {
        int object = image.objects().get(i).label();
        try (MatScope scope = new MatScope()) {
          Mat truth = PromptedImage.where(image.truth(), object, scope);
          Mat ours = PromptedImage.where(labels, i + 1, scope);
          Click missed = deepestOutside(truth, ours, scope);
          Click spare = deepestOutside(ours, truth, scope);
          boolean inside = missed.depth() >= spare.depth();
          if (missed.depth() + spare.depth() > 0) {
            rows.add(clickRow(image, inside ? missed : spare, object, inside));
          }
        }
      }
    }
    return rows;
  }

  private static Click deepestOutside(Mat mask, Mat other, MatScope scope) {
    Mat rest = scope.newMat();
    Core.subtract(mask, other, rest);
    return PromptedImage.deepest(rest);
  }

  static List<String> clickTable(List<PromptedImage> images) {
    List<String> table = new ArrayList<>(List.of("image,x,y,object,inside"));
    for (PromptedImage image : images) {
      for (Region object : image.objects()) {
        table.add(clickRow(image, image.deepestIn(object), object.label(), true));
      }
    }
    return table;
  }

  private static String clickRow(PromptedImage image, Click click, int object, boolean inside) {
    return CSVFormat.DEFAULT.format(image.name(), click.x(), click.y(), object, inside ? 1 : 0);
  }

  static List<String> boxTable(List<PromptedImage> images, UnaryOperator<Rect> change) {
    List<String> table = new ArrayList<>(List.of("image,x,y,width,height"));
    for (PromptedImage image : images) {
      for (Region object : image.objects()) {
        Rect box = change.apply(object.box());
        table.add(CSVFormat.DEFAULT.format(image.name(), box.x, box.y, box.width, box.height));
      }
    }
    return table;
  }

  private static Map<String, Double> cutBoxes(
      Trial trial, SceneSet set, UnaryOperator<Rect> change, Object... flags) throws IOException {
    try (MatScope scope = new MatScope()) {
      List<PromptedImage> images = PromptedImage.allOf(set, scope);
      return cut(trial, set, images, "--boxes", boxTable(images, change), flags);
    }
  }

  private static Map<String, Double> cut(
      Trial trial,
      SceneSet set,
      List<PromptedImage> images,
      String kind,
      List<String> table,
      Object... flags)
      throws IOException {
    Path prompts = Files.write(trial.scratch("prompts.csv"), table);
    List<Path> files = images.stream().map(PromptedImage::file).toList();
    trial.amr("cut", files, kind, prompts, "-o", trial.labels, "--no-overlay", List.of(flags));
    return score(trial.labels, set);
  }

  static Map<String, Double> score(Path labels, SceneSet set) throws IOException {
    return Trial.eval(
        labels, "--task", "cut", ImageJobs.objectsOf(set), "--min-area", PromptedImage.LEAST_AREA);
  }

  /** Runs a job on every second image of a set. */
  static Job onHalf(SceneSet set, Function<SceneSet, Job> job) {
    return trial -> job.apply(set.copy(set.every(2, 0), trial.scratch("half"))).run(trial);
  }
}
