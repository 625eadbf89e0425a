package io.amrcv.samples.cli.video;

import io.amrcv.amr.ObjectFollower;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.UserPaths;
import io.amrcv.io.video.Timing;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.io.Companions;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Follows the objects that {@code --follow} marks. */
final class FollowStage implements VideoStage {
  private final ObjectFollower follower;
  private final List<FollowMark> waiting;
  private final Consumer<String> notes;
  private Set<Integer> lost = Set.of();
  private boolean started;

  FollowStage(Segmenter segmenter, List<FollowMark> marks, Consumer<String> notes) {
    follower = ObjectFollower.of(segmenter);
    waiting = new ArrayList<>(marks);
    waiting.sort(Comparator.comparingLong(FollowMark::frame));
    this.notes = notes;
  }

  @Override
  public Segmentation segment(VideoFrame frame, Timing timing) throws IOException {
    if (!started && waiting.get(waiting.size() - 1).frame() > frame.number()) {
      follower.reserveLabels(greatestLabel(frame));
    }
    // A live run may have dropped a mark's own frame.
    while (!waiting.isEmpty() && waiting.get(0).frame() <= frame.number()) {
      give(waiting.remove(0), frame);
    }
    Segmentation result = follower.segment(frame.capture());
    if (started) {
      follower
          .marked()
          .forEach(
              label -> notes.accept("object " + label + " is marked at frame " + frame.number()));
    }
    started = true;
    noteChanges(follower.lost(), frame);
    return result;
  }

  private void give(FollowMark mark, VideoFrame frame) throws IOException {
    if (mark.file().isPresent()) {
      follower.mark(read(mark.file().get(), frame, frame.scope()));
    } else if (mark.label().isPresent()) {
      follower.mark(mark.label().getAsInt(), mark.box().orElseThrow());
    } else {
      follower.mark(mark.box().orElseThrow());
    }
  }

  private static Mat read(Path file, VideoFrame frame, MatScope scope) throws IOException {
    Mat marks = Companions.readLabels(file, 0, frame.image(), 1, scope);
    Require.sameSize("the mask " + UserPaths.text(file), marks, "the frame", frame.image());
    return marks;
  }

  /**
   * Returns the greatest label that the marks could come to need. It reads every file, so a bad one
   * ends the run now and not at its frame.
   */
  private int greatestLabel(VideoFrame frame) throws IOException {
    long greatest = 0;
    long unnumbered = 0;
    for (FollowMark mark : waiting) {
      try (MatScope scope = new MatScope()) {
        if (mark.file().isEmpty()) {
          greatest = Math.max(greatest, mark.label().orElse(0));
          unnumbered += mark.label().isEmpty() ? 1 : 0;
        } else {
          Mat marks = read(mark.file().get(), frame, scope);
          Mat white = scope.newMat();
          Core.compare(
              marks, Scalar.all(marks.depth() == CvType.CV_8U ? 255 : 65535), white, Core.CMP_EQ);
          if (Core.countNonZero(white) == Core.countNonZero(marks)) {
            unnumbered += Imgproc.connectedComponents(white, scope.newMat()) - 1;
          } else {
            greatest = Math.max(greatest, (long) Core.minMaxLoc(marks).maxVal);
          }
        }
      }
    }
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, greatest + unnumbered));
  }

  @Override
  public Optional<Warning> doubtAtEnd() {
    return waiting.stream()
        .findFirst()
        .map(
            mark ->
                Warning.of(
                    "mark-unused",
                    "the run ended before the frame of --follow "
                        + mark.text()
                        + "; frames count from 0"));
  }

  private void noteChanges(Set<Integer> now, VideoFrame frame) {
    now.stream()
        .filter(label -> !lost.contains(label))
        .forEach(label -> notes.accept("object " + label + " is lost at frame " + frame.number()));
    lost.stream()
        .filter(label -> !now.contains(label))
        .forEach(
            label ->
                notes.accept("object " + label + " is found again at frame " + frame.number()));
    lost = now;
  }

  @Override
  public Optional<Set<Integer>> lost() {
    return Optional.of(lost);
  }

  @Override
  public void close() {
    follower.close();
  }
}
