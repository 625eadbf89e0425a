package io.amrcv.amr;

import io.amrcv.amr.count.internal.MapsAhead;
import io.amrcv.amr.count.internal.VideoCountState;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Where an {@link ObjectTracker} gets each frame's objects. */
interface FrameObjects extends AutoCloseable {
  static FrameObjects of(Labeller labeller) {
    return labeller instanceof ObjectCounter
        ? new Counted((ObjectCounter) labeller)
        : new Labelled(labeller);
  }

  Segmentation find(Capture capture);

  /** Returns the last capture, prepared. */
  Frame frame();

  /** Makes the labels 1, 2 and so on, and returns what each was before. */
  int[] numberFromOne(Segmentation found);

  /** Returns the confidence that an object of the last frame needs to start a track. */
  double leastSure();

  void lookAhead(Capture capture);

  @Override
  void close();

  /** Our counter holds its size and contrast steady, and also reports its doubtful objects. */
  final class Counted implements FrameObjects {
    private final ObjectCounter counter;
    private final VideoCountState state = new VideoCountState();
    private final MapsAhead ahead;

    Counted(ObjectCounter counter) {
      this.counter = counter;
      ahead = counter.aheadOf(state);
    }

    @Override
    public Segmentation find(Capture capture) {
      Segmentation found = counter.count(capture, state, ahead.take(capture));
      return state.diameter > 0 ? found.withObjectSize(state.diameter) : found;
    }

    @Override
    public Frame frame() {
      return counter.frame;
    }

    @Override
    public int[] numberFromOne(Segmentation found) {
      return IntStream.rangeClosed(1, found.confidences().length).toArray();
    }

    @Override
    public double leastSure() {
      return state.leastSure;
    }

    @Override
    public void lookAhead(Capture capture) {
      ahead.find(capture);
    }

    @Override
    public void close() {
      ahead.close();
      counter.close();
    }
  }

  /** Any other labeller has chosen its objects already, so each may start a track. */
  final class Labelled implements FrameObjects {
    private final Labeller labeller;
    private final Frame frame = Frame.builder().build();

    Labelled(Labeller labeller) {
      this.labeller = labeller;
    }

    @Override
    public Segmentation find(Capture capture) {
      frame.loadNext(capture);
      return Checks.present("the labeller's result", labeller.segment(capture));
    }

    @Override
    public Frame frame() {
      return frame;
    }

    @Override
    public int[] numberFromOne(Segmentation found) {
      Checks.sameSize("the labeller's result", found.labels(), "the frame", frame.image());
      try (MatScope scope = new MatScope()) {
        LabelIndex index = new LabelIndex(scope);
        index.read("labels", found.labels(), true);
        index.writeInOrder(found.labels());
        return Arrays.stream(index.labels, 0, index.count).filter(label -> label != 0).toArray();
      }
    }

    @Override
    public double leastSure() {
      return 0;
    }

    @Override
    public void lookAhead(Capture capture) {}

    @Override
    public void close() {
      frame.close();
      labeller.close();
    }
  }
}
