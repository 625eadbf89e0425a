package io.amrcv.amr.count.internal;

import io.amrcv.amr.cut.internal.ThoroughCutter;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Frame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.DoubleConsumer;
import org.opencv.core.Mat;
import org.opencv.core.Rect2d;

/** The open large models of io.amrcv:amr-thorough, on which this artifact does not depend. */
public interface ThoroughModels extends AutoCloseable {
  /** What that artifact offers to the service loader. */
  interface Provider {
    ThoroughModels open(ModelStore store) throws IOException;

    ThoroughCutter openCutter(ModelStore store) throws IOException;
  }

  /** Every mask of one image that may be an object. It keeps the models open until it is closed. */
  interface Search extends AutoCloseable {
    /** Outlines and describes what lies in a box, or under a click if the box has no size. */
    Example example(Rect2d place, boolean isWanted);

    /** Chooses and paints the objects that are at least so sure. It clears what is not valid. */
    ChosenObjects choose(List<Example> examples, double leastConfidence, Mat valid);

    /** Returns whether it was made of this frame's picture. */
    boolean isOf(Frame frame);

    @Override
    void close();
  }

  /** Never uses the network. */
  static ThoroughModels open(ModelStore store) {
    try {
      return provider().open(store);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** As {@link #open}, with SAM alone. */
  static ThoroughCutter openCutter(ModelStore store) {
    try {
      return provider().openCutter(store);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private static Provider provider() {
    Iterator<Provider> providers =
        ServiceLoader.load(Provider.class, Provider.class.getClassLoader()).iterator();
    if (!providers.hasNext()) {
      throw new IllegalStateException(
          "thorough work needs the artifact io.amrcv:amr-thorough, which is not on the class path");
    }
    return providers.next();
  }

  /** Takes a diameter of 0 if none is known. The progress runs from 0 to 1. */
  Search search(
      InstanceSegmenter network,
      Frame frame,
      double diameter,
      int threads,
      DoubleConsumer progress);

  @Override
  void close();
}
