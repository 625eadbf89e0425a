package io.amrcv.samples.benchmarks.scores;

import static java.util.Objects.requireNonNull;

import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.benchmarks.scores.Measurement.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** The measurements of {@code video}, each on one clip. */
final class ClipJobs {
  private ClipJobs() {}

  static Job track(SceneSet film, Object... flags) {
    return trial -> score(trial, "track", film, "--count", List.of(flags));
  }

  static Job keepLabels(SceneSet clip) {
    return trial -> score(trial, "follow", clip);
  }

  static Job followFirstTruth(SceneSet clip) {
    return trial -> score(trial, "follow", clip, "--follow", Folders.images(clip.truth()).get(0));
  }

  /** The means of {@link #keepLabels} on three copies of the clips, on which nothing was chosen. */
  static Job keepLabelsFlipped(List<SceneSet> clips) {
    return trial -> {
      Map<String, Double> scores = new LinkedHashMap<>();
      scores.put("mirrored", followedWhenFlipped(trial, clips, true, false));
      scores.put("backwards", followedWhenFlipped(trial, clips, false, true));
      scores.put("both", followedWhenFlipped(trial, clips, true, true));
      List<Double> means = List.copyOf(scores.values());
      scores.put("least", Collections.min(means));
      scores.put("most", Collections.max(means));
      return scores;
    };
  }

  private static double followedWhenFlipped(
      Trial whole, List<SceneSet> clips, boolean mirrored, boolean backwards) throws IOException {
    if (clips.isEmpty()) {
      throw new IOException("scenes/video has no clips");
    }
    double sum = 0;
    for (SceneSet clip : clips) {
      try (Trial trial = whole.another()) {
        Path folder = trial.scratch("flipped");
        flip(clip.images(), folder.resolve("frames"), mirrored, backwards);
        flip(clip.truth(), folder.resolve("truth"), mirrored, backwards);
        sum += requireNonNull(score(trial, "follow", SceneSet.in(folder)).get("followed"));
      }
    }
    return sum / clips.size();
  }

  private static void flip(Path source, Path target, boolean mirrored, boolean backwards)
      throws IOException {
    Files.createDirectories(target);
    List<Path> frames = Folders.images(source);
    for (int i = 0; i < frames.size(); i++) {
      try (MatScope scope = new MatScope()) {
        Mat frame = ImageReader.of(frames.get(backwards ? frames.size() - 1 - i : i)).photo(scope);
        if (mirrored) {
          Core.flip(frame, frame, 1);
        }
        ImageWriter.png(frame).write(target.resolve("%05d.png".formatted(i)));
      }
    }
  }

  private static Map<String, Double> score(Trial trial, String task, SceneSet clip, Object... flags)
      throws IOException {
    trial.amr("video", clip.images(), "--labels", "-o", trial.labels, List.of(flags));
    return Trial.eval(trial.labels.resolve("frames"), "--task", task, "--truth", clip.truth());
  }
}
