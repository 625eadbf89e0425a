package io.amrcv.models.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An image of several channels, each a row-major array of its own. */
public final class Planes {
  public final int width;
  public final int height;
  public final float[][] channels;

  public Planes(int count, int width, int height) {
    this.width = width;
    this.height = height;
    channels = new float[count][width * height];
  }

  /** Returns {@code kept} if it has this shape, and otherwise new planes. */
  static Planes shaped(@Nullable Planes kept, int count, int width, int height) {
    boolean fits =
        kept != null
            && kept.channels.length == count
            && kept.width == width
            && kept.height == height;
    return fits ? requireNonNull(kept) : new Planes(count, width, height);
  }

  void clear() {
    for (float[] channel : channels) {
      Arrays.fill(channel, 0);
    }
  }
}
