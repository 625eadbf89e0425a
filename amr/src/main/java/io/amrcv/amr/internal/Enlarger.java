package io.amrcv.amr.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Runs;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Arrays;
import org.opencv.core.Mat;

/**
 * Carries labels from a small copy of an image to the image itself. Each region is pared to a core
 * that stays connected, and the cores grow back at full size, nearest colour first and among equals
 * the latest. So boundaries follow the full-size edges and no region breaks up.
 */
public final class Enlarger extends Scratch {
  public static final int USUAL_REACH = 2;

  /**
   * Colour distances count in steps of this many levels. Finer ones would follow noise, all over
   * memory.
   */
  private static final int STEP = 16;

  /**
   * Within a step a region's own ground goes first, so that a boundary with no edge near it stays
   * put.
   */
  private static final int COSTS = 2 * (3 * 255 / STEP + 1);

  /** From this many pixels, fetching memory takes long enough to be shared. */
  private static final int SHARED_FROM = 2_000_000;

  private static final int OPEN = -1;
  private static final int END = -1;

  /** How many of the small copy's pixels a boundary may move. The time grows with it. */
  public int reach = USUAL_REACH;

  /** The result. */
  public int[] regionOf = {};

  private final int threads;
  private final int[] offsets = new int[8];
  private final int[] head = new int[COSTS];

  private int[] coarse = {};
  private int[] core = {};
  private int[] rim = {};
  private int[] coarseX = {};

  /** For each column of the small copy, and one beyond: the first of the image not left of it. */
  private int[] firstX = {};

  /** Where the row that was last planted changes from one pixel to the next. */
  private int[] changes = {};

  private int changeCount;
  private int[] coarseRow = {};
  private byte[] colours = {};
  private byte[] coarseColours = {};

  /**
   * Four ints an offer: the pixel's x and y, the core pixel that it would follow, and the next
   * offer of its cost.
   */
  private int[] offers = {};

  private byte[] inside = {};
  private int outside;
  private int offersEnd;
  private int freeOffer;
  private int cheapest;
  private int coarseWidth;
  private int width;
  private int height;

  public Enlarger(MatScope scope, int threads) {
    super(scope);
    this.threads = threads;
  }

  /**
   * Both images are CV_8UC3. {@code regions} numbers the pixels of {@code small} from 0 up. Unless
   * {@code valid} is empty, exactly the pixels where it is 0 get the number {@code outside}.
   */
  public void enlarge(int[] regions, int outside, Mat small, Mat image, Mat valid) {
    this.outside = outside;
    width = image.cols();
    height = image.rows();
    coarse = regions;
    coarseColours = arrays.bytes(small, coarseColours);
    coarseWidth = small.cols();
    int coarseHeight = small.rows();
    Parallel.both(
        image.total() < SHARED_FROM ? 1 : threads,
        () -> {
          pare(coarseWidth, coarseHeight);
          regionOf = Grow.ints(regionOf, width * height);
        },
        () -> colours = arrays.bytes(image, colours));
    coarseX = Grow.ints(coarseX, width);
    changes = Grow.ints(changes, width);
    coarseRow = Grow.ints(coarseRow, height);
    for (int x = 0; x < width; x++) {
      coarseX[x] = (int) ((2L * x + 1) * coarseWidth / (2L * width));
    }
    firstX = Grow.ints(firstX, coarseWidth + 1);
    for (int cell = 0, x = 0; cell <= coarseWidth; cell++) {
      while (x < width && coarseX[x] < cell) {
        x++;
      }
      firstX[cell] = x;
    }
    for (int y = 0; y < height; y++) {
      coarseRow[y] = (int) ((2L * y + 1) * coarseHeight / (2L * height)) * coarseWidth;
    }
    plantCores();
    grow();
    if (!valid.empty()) {
      fitToMask(valid);
    }
  }

  private void fitToMask(Mat valid) {
    inside = arrays.bytes(valid, inside);
    for (int y = 0; y < height; y++) {
      for (int x = 0, p = y * width; x < width; x++, p++) {
        if (inside[p] == 0) {
          regionOf[p] = outside;
        } else if (regionOf[p] < 0) {
          regionOf[p] = coarse[coarseRow[y] + coarseX[x]];
        }
      }
    }
  }

  private void pare(int cols, int rows) {
    core = Grow.ints(core, cols * rows);
    rim = Grow.ints(rim, cols * rows);
    System.arraycopy(coarse, 0, core, 0, cols * rows);
    Ring.offsets(cols, offsets);
    for (int paring = 0; paring < reach; paring++) {
      int count = 0;
      for (int y = 0; y < rows; y++) {
        count =
            listRim(y * cols, (y + 1) * cols, y > 0 ? -cols : 0, y < rows - 1 ? cols : 0, count);
      }
      for (int i = 0, y = 0; i < count; i++) {
        while (rim[i] >= (y + 1) * cols) {
          y++;
        }
        int inside = Ring.inside(rim[i] - y * cols, y, cols, rows);
        // The tip of a line stays, or the whole line would unravel.
        if (Integer.bitCount(Ring.onePerGroup(kin(core, rim[i], inside), Ring.ALL)) == 1
            && Integer.bitCount(kin(coarse, rim[i], inside)) > 1) {
          core[rim[i]] = OPEN;
        }
      }
    }
  }

  /** Returns those of the neighbours {@code inside} the image that have the pixel's own value. */
  private int kin(int[] values, int p, int inside) {
    if (inside == Ring.ALL) {
      return Ring.equal(values, p, offsets[6]);
    }
    int kin = 0;
    for (int rest = inside; rest != 0; rest &= rest - 1) {
      int q = p + offsets[Integer.numberOfTrailingZeros(rest)];
      kin |= values[q] == values[p] ? Integer.lowestOneBit(rest) : 0;
    }
    return kin;
  }

  /** Lists the pixels of a row's cores that have anything else on one of their four sides. */
  private int listRim(int first, int end, int up, int down, int listed) {
    int count = listed;
    int above = first - 1;
    int below = first - 1;
    for (int start = first, stop; start < end; start = stop) {
      stop = Runs.end(core, start, end);
      int last = stop < end ? stop - 1 : end;
      for (int p = start; p < stop && core[start] != OPEN; p++) {
        if (p > start || p == first) {
          above = above < p ? Runs.nextDifference(core, core, up, p, end) : above;
          below = below < p ? Runs.nextDifference(core, core, down, p, end) : below;
          p = Math.min(last, Math.min(above, below));
        }
        if (p < stop) {
          rim[count++] = p;
        }
      }
    }
    return count;
  }

  private void plantCores() {
    Arrays.fill(head, END);
    offersEnd = 0;
    freeOffer = END;
    cheapest = COSTS;
    for (int y = 0; y < height; y++) {
      int start = y * width;
      if (y > 0 && coarseRow[y] == coarseRow[y - 1]) {
        System.arraycopy(regionOf, start - width, regionOf, start, width);
      } else {
        plantRow(start, coarseRow[y]);
        for (int x = 0; y > 0 && x < width; x++) {
          x = Runs.nextDifference(regionOf, regionOf, -width, start + x, start + width) - start;
          if (x < width) {
            offerAcross(x, y - 1, x, y);
          }
        }
      }
      for (int i = 0; i < changeCount; i++) {
        offerAcross(changes[i] - 1, y, changes[i], y);
      }
    }
  }

  private void plantRow(int start, int cells) {
    changeCount = 0;
    for (int cell = 0, end; firstX[cell] < width; cell = end) {
      end = Runs.end(core, cells + cell, cells + coarseWidth) - cells;
      int x = firstX[cell];
      Runs.fill(regionOf, start + x, start + firstX[end], core[cells + cell]);
      if (x > 0 && x < firstX[end] && regionOf[start + x] != regionOf[start + x - 1]) {
        changes[changeCount++] = x;
      }
    }
  }

  /** Offers the open pixel of an unequal pair, if it has one, to the core beside it. */
  private void offerAcross(int x, int y, int otherX, int otherY) {
    int own = regionOf[y * width + x];
    int other = regionOf[otherY * width + otherX];
    if (own == OPEN && other != outside) {
      offer(x, y, coarseRow[otherY] + coarseX[otherX]);
    } else if (other == OPEN && own != outside) {
      offer(otherX, otherY, coarseRow[y] + coarseX[x]);
    }
  }

  private void offer(int x, int y, int source) {
    int p = 3 * (y * width + x);
    int q = 3 * source;
    int distance =
        magnitude((colours[p] & 0xFF) - (coarseColours[q] & 0xFF))
            + magnitude((colours[p + 1] & 0xFF) - (coarseColours[q + 1] & 0xFF))
            + magnitude((colours[p + 2] & 0xFF) - (coarseColours[q + 2] & 0xFF));
    int cost =
        2 * (distance / STEP)
            + Bits.oneIfDifferent(coarse[coarseRow[y] + coarseX[x]], coarse[source]);
    int at = freeOffer;
    if (at == END) {
      at = offersEnd;
      offersEnd += 4;
      offers = Grow.keeping(offers, offersEnd);
    } else {
      freeOffer = offers[at + 3];
    }
    offers[at] = x;
    offers[at + 1] = y;
    offers[at + 2] = source;
    offers[at + 3] = head[cost];
    head[cost] = at;
    cheapest = Math.min(cheapest, cost);
  }

  /** The quick compiler makes a branch of Math.abs, and noise takes it either way. */
  private static int magnitude(int value) {
    return (value ^ (value >> 31)) - (value >> 31);
  }

  private void grow() {
    while (cheapest < COSTS) {
      int at = head[cheapest];
      if (at == END) {
        cheapest++;
        continue;
      }
      head[cheapest] = offers[at + 3];
      offers[at + 3] = freeOffer;
      freeOffer = at;
      if (regionOf[offers[at + 1] * width + offers[at]] < 0) {
        claim(offers[at], offers[at + 1], offers[at + 2]);
      }
    }
  }

  /** An open pixel notes, below {@link #OPEN}, the last region that it was offered to. */
  private void claim(int x, int y, int source) {
    int[] regions = regionOf;
    int p = y * width + x;
    regions[p] = coarse[source];
    int note = OPEN - 1 - coarse[source];
    if (y > 0 && takesNote(regions, p - width, note)) {
      offer(x, y - 1, source);
    }
    if (x > 0 && takesNote(regions, p - 1, note)) {
      offer(x - 1, y, source);
    }
    if (x < width - 1 && takesNote(regions, p + 1, note)) {
      offer(x + 1, y, source);
    }
    if (y < height - 1 && takesNote(regions, p + width, note)) {
      offer(x, y + 1, source);
    }
  }

  private static boolean takesNote(int[] regions, int p, int note) {
    if (regions[p] >= 0 || regions[p] == note) {
      return false;
    }
    regions[p] = note;
    return true;
  }
}
