package io.amrcv.samples.benchmarks.scores;

import static java.util.Objects.requireNonNull;

import io.amrcv.opencv.MatScope;
import io.amrcv.samples.benchmarks.process.Programs;
import io.amrcv.samples.benchmarks.scores.Measurement.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** The measurements of the simple methods that an OpenCV user would try first. */
final class PeerJobs {
  private PeerJobs() {}

  static Job threshold(SceneSet set) {
    return trial -> {
      peer("count", trial.labels, set.files());
      return ImageJobs.regionScores(trial.labels, set);
    };
  }

  /** Takes the k whose {@code score} is best on this set. */
  static Job graph(SceneSet set, List<Integer> ks, IntUnaryOperator leastSize, String score) {
    return trial -> {
      List<Map<String, Double>> results = new ArrayList<>();
      for (int k : ks) {
        Path labels = trial.scratch("k" + k);
        peer("graph", labels, k, leastSize.applyAsInt(k), set.files());
        results.add(ImageJobs.regionScores(labels, set));
      }
      return Collections.max(
          results, Comparator.comparingDouble(scores -> requireNonNull(scores.get(score))));
    };
  }

  static Job grabCut(SceneSet set) {
    return trial -> {
      try (MatScope scope = new MatScope()) {
        List<PromptedImage> images = PromptedImage.allOf(set, scope);
        Path boxes = Files.write(trial.scratch("boxes.csv"), CutJobs.boxTable(images, box -> box));
        peer("cut", trial.labels, boxes, images.stream().map(PromptedImage::file).toList());
      }
      return CutJobs.score(trial.labels, set);
    };
  }

  private static void peer(Object... arguments) throws IOException {
    Programs.python("object_peers.py", Trial.words(arguments).toArray());
  }
}
