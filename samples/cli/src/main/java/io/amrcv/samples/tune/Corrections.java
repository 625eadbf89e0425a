package io.amrcv.samples.tune;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.io.Encoded;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;

/**
 * One image's corrected labels and painted mask. Each change is saved at once, and can be undone.
 */
final class Corrections {
  private static final int MOST_STEPS = 100;

  /**
   * The truths for segmenting and for counting, the mask that both use, and the object that this
   * step marked. Any may be absent.
   */
  record Step(
      Optional<LabelRuns> regions,
      Optional<LabelRuns> objects,
      Optional<LabelRuns> mask,
      Optional<MarkedObject> marked) {
    Step(Optional<LabelRuns> regions, Optional<LabelRuns> objects, Optional<LabelRuns> mask) {
      this(regions, objects, mask, Optional.empty());
    }

    Step withMarked(Job job, MarkedObject object) {
      Step next = withTruth(job, object.truth(job));
      return new Step(next.regions, next.objects, mask, Optional.of(object));
    }

    Optional<LabelRuns> truth(Job job) {
      return job == Job.COUNT ? objects : regions;
    }

    Step withTruth(Job job, LabelRuns truth) {
      return job == Job.COUNT
          ? new Step(regions, Optional.of(truth.renumbered()), mask)
          : new Step(Optional.of(truth), objects, mask);
    }

    /** Drops this job's truth, and the mask unless the other job's truth was made under it. */
    Step discarding(Job job) {
      Optional<LabelRuns> none = Optional.empty();
      return job == Job.COUNT
          ? new Step(regions, none, regions.isPresent() ? mask : none)
          : new Step(none, objects, objects.isPresent() ? mask : none);
    }

    /** Returns CV_8UC1, or an empty Mat. */
    Mat maskMat(MatScope scope) {
      Mat bytes = scope.newMat();
      mask.ifPresent(runs -> Core.compare(runs.toMat(scope), Scalar.all(0), bytes, Core.CMP_NE));
      return bytes;
    }
  }

  private final Path regionsFile;
  private final Path objectsFile;
  private final Path maskFile;
  private final Deque<Step> done = new ArrayDeque<>();
  private final Deque<Step> undone = new ArrayDeque<>();
  private volatile Step current;

  Corrections(Album album, int image, Size size) throws IOException {
    regionsFile = album.truthFile(image, Job.SEGMENT);
    objectsFile = album.truthFile(image, Job.COUNT);
    maskFile = album.maskFile(image);
    current = new Step(read(regionsFile, size), read(objectsFile, size), read(maskFile, size));
  }

  private static Optional<LabelRuns> read(Path file, Size size) throws IOException {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try (MatScope scope = new MatScope()) {
      Mat labels = ImageReader.of(file).labels(scope);
      if (!labels.size().equals(size)) {
        throw new IOException("it is " + labels.size() + ", and its image " + size);
      }
      return Optional.of(new LabelRuns(labels));
    } catch (IOException e) {
      throw new IOException(
          UserPaths.text(file)
              + ": "
              + e.getMessage()
              + "; move it away, or choose another output folder",
          e);
    }
  }

  Step current() {
    return current;
  }

  boolean canUndo() {
    return !done.isEmpty();
  }

  boolean canRedo() {
    return !undone.isEmpty();
  }

  void change(Step next) throws IOException {
    moveTo(next, done);
    undone.clear();
    if (done.size() > MOST_STEPS) {
      done.removeLast();
    }
  }

  void forgetHistory() {
    Step last = current;
    current = new Step(last.regions, last.objects, last.mask);
    done.clear();
    undone.clear();
  }

  void undo() throws IOException {
    replay(done, undone);
  }

  void redo() throws IOException {
    replay(undone, done);
  }

  private void replay(Deque<Step> from, Deque<Step> to) throws IOException {
    if (!from.isEmpty()) {
      moveTo(from.element(), to);
      from.remove();
    }
  }

  /** Nothing changes here unless the files were written. */
  private void moveTo(Step next, Deque<Step> history) throws IOException {
    try (MatScope scope = new MatScope()) {
      if (!next.regions.equals(current.regions)) {
        save(regionsFile, next.regions.map(runs -> runs.toMat(scope)));
      }
      if (!next.objects.equals(current.objects)) {
        save(objectsFile, next.objects.map(runs -> runs.toMat(scope)));
      }
      if (!next.mask.equals(current.mask)) {
        save(maskFile, next.mask.map(runs -> next.maskMat(scope)));
      }
    }
    history.push(current);
    current = next;
  }

  private static void save(Path file, Optional<Mat> labels) throws IOException {
    if (labels.isEmpty()) {
      Files.deleteIfExists(file);
      return;
    }
    Encoded encoded =
        labels.get().depth() == CvType.CV_8U
            ? ImageWriter.png(labels.get())
            : ImageWriter.labels(labels.get());
    Require.that(
        encoded.extension().equals(".png"),
        "there are too many regions to correct; raise the level, or use a crop of the image");
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    encoded.write(file);
  }
}
