package io.amrcv.samples.cli.eval;

import io.amrcv.amr.metrics.TrackScores;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** Scores the label frames of one film against its true frames, which pair up in their order. */
final class FilmScores {
  /** The frame in which the followed labels are chosen, from 0. */
  private static final int CHOICE = 2;

  private static final int OBJECT = 255;

  private final List<Path> frames;
  private final List<Path> truths;

  FilmScores(List<Path> frames, Path truthFolder) throws IOException {
    this.frames = frames;
    truths = Folders.images(truthFolder);
    if (frames.size() != truths.size()) {
      throw new IOException(
          "the film has %d frames of labels, and %s has %d"
              .formatted(frames.size(), UserPaths.text(truthFolder), truths.size()));
    }
  }

  ScoreRow track() throws IOException {
    TrackScores scores = new TrackScores();
    forEachFrame(scores::add);
    return new ScoreRow().put("idf1", scores.idf1()).put("each_frame", scores.detectionF1());
  }

  /** All that is not 0 in a truth is the one object. */
  ScoreRow follow() throws IOException {
    if (frames.size() <= CHOICE + 1) {
      throw new IOException("following is scored from the fourth frame on, and the film has none");
    }
    List<OverlapTable> tables = new ArrayList<>();
    forEachFrame(
        (labels, truth) -> {
          Core.compare(truth, Scalar.all(0), truth, Core.CMP_GT);
          tables.add(new OverlapTable(labels, truth));
        });
    Set<Integer> chosen = tables.get(CHOICE).labelsMostlyOn(OBJECT);
    return ScoreRow.mean(
        tables.stream()
            .skip(CHOICE + 1)
            .map(
                table ->
                    new ScoreRow()
                        .put("followed", table.iou(chosen, OBJECT))
                        .put("each_frame", table.iou(table.labelsMostlyOn(OBJECT), OBJECT))
                        .put("regions", table.labels().size()))
            .toList());
  }

  private void forEachFrame(BiConsumer<Mat, Mat> score) throws IOException {
    for (int i = 0; i < frames.size(); i++) {
      score(frames.get(i), truths.get(i), score);
    }
  }

  private static void score(Path frame, Path truth, BiConsumer<Mat, Mat> score) throws IOException {
    try (MatScope scope = new MatScope()) {
      score.accept(read(frame, scope), read(truth, scope));
    } catch (IllegalArgumentException e) {
      throw new IOException(UserPaths.text(frame) + ": " + e.getMessage(), e);
    }
  }

  private static Mat read(Path file, MatScope scope) throws IOException {
    try {
      return ImageReader.of(file).labels(scope);
    } catch (IOException e) {
      throw new IOException(UserPaths.text(file) + ": " + UserPaths.reason(e), e);
    }
  }
}
