package io.amrcv.edges.internal;

import io.amrcv.opencv.internal.Checks;
import java.nio.CharBuffer;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A checked forest. Nodes are listed tree by tree in preorder, lower branch first, which leaves no
 * way to write a cycle. Each leaf holds its edge pixels, its segmentation or its edge classes.
 */
public final class Trees {
  static final int MAX_NODES = 1 << 23;
  static final int MAX_LEAF_VALUES = 1 << 26;
  static final int MAX_DEPTH = 256;

  public final Geometry geometry;

  /** For each node, 0 at a leaf and otherwise the feature's id + 1. */
  final char[] codes;

  /** For each split. */
  final float[] thresholds;

  /** Where each leaf's share of the pixels or the masks starts, and where the last ends. */
  final int[] leafStart;

  /** Row-major positions in the inner patch. */
  final char[] pixels;

  /** {@link PatchMasks} of all a leaf's segments but the last, which is the rest. */
  final long[] masks;

  public final boolean segmented;

  /**
   * Whether {@link #pixels} holds pairs of an {@link EdgeClasses edge class} and its share in
   * 255ths.
   */
  public final boolean oriented;

  /** A split's number, or the complement of a leaf's. */
  final int[] roots;

  /** The lower and the upper branch of each split, written like {@link #roots}. */
  final int[] branches;

  /** Takes leaves of edge pixels, as OpenCV's format has them. */
  public Trees(
      Geometry geometry, char[] codes, float[] thresholds, int[] leafStart, char[] pixels) {
    this(geometry, codes, thresholds, leafStart, pixels, new long[0], false, false);
  }

  public Trees(
      Geometry geometry,
      char[] codes,
      float[] thresholds,
      int[] leafStart,
      char[] pixels,
      long[] masks,
      boolean segmented,
      boolean oriented) {
    this.oriented = oriented;
    this.geometry = geometry;
    this.codes = codes;
    this.thresholds = thresholds;
    this.leafStart = leafStart;
    this.pixels = pixels;
    this.masks = masks;
    this.segmented = segmented;
    Checks.that(
        leafStart.length - 1 == thresholds.length + geometry.trees
            && codes.length == 2 * thresholds.length + geometry.trees,
        "%s nodes, %s splits and %s leaves do not make %s trees",
        codes.length,
        thresholds.length,
        leafStart.length - 1,
        geometry.trees);
    roots = new int[geometry.trees];
    branches = new int[2 * thresholds.length];
    link();
    checkLeaves();
  }

  /** Joins forests of one geometry and one kind of leaf. */
  public static Trees join(Geometry geometry, List<Trees> parts) {
    CharBuffer codes =
        CharBuffer.allocate(parts.stream().mapToInt(part -> part.codes.length).sum());
    FloatBuffer thresholds =
        FloatBuffer.allocate(parts.stream().mapToInt(part -> part.thresholds.length).sum());
    LongBuffer masks =
        LongBuffer.allocate(parts.stream().mapToInt(part -> part.masks.length).sum());
    CharBuffer pixels =
        CharBuffer.allocate(parts.stream().mapToInt(part -> part.pixels.length).sum());
    IntStream.Builder leafStart = IntStream.builder().add(0);
    for (Trees part : parts) {
      Arrays.stream(part.leafStart)
          .skip(1)
          .forEach(end -> leafStart.add(masks.position() + pixels.position() + end));
      codes.put(part.codes);
      thresholds.put(part.thresholds);
      masks.put(part.masks);
      pixels.put(part.pixels);
    }
    return new Trees(
        geometry,
        codes.array(),
        thresholds.array(),
        leafStart.build().toArray(),
        pixels.array(),
        masks.array(),
        parts.get(0).segmented,
        parts.get(0).oriented);
  }

  public int nodeCount() {
    return codes.length;
  }

  private void link() {
    int[] openBranches = new int[MAX_DEPTH + 2];
    int open = 0;
    int tree = 0;
    int splits = 0;
    int features = geometry.featureCount();
    for (int node = 0; node < codes.length; node++) {
      int name = codes[node] == 0 ? ~(node - splits) : splits;
      if (open > 0) {
        branches[openBranches[--open]] = name;
      } else {
        Checks.that(tree < roots.length, "there are nodes beyond the last tree");
        roots[tree++] = name;
      }
      if (name >= 0) {
        if (splits == thresholds.length
            || open > MAX_DEPTH
            || codes[node] > features
            || Float.isNaN(thresholds[splits])) {
          throw new IllegalArgumentException(
              "node " + node + " has a feature out of range, has no threshold, or lies too deep");
        }
        openBranches[open++] = 2 * splits + 1;
        openBranches[open++] = 2 * splits++;
      }
    }
    Checks.that(open == 0 && tree == roots.length, "the last tree is incomplete");
  }

  private void checkLeaves() {
    Checks.that(
        !segmented || geometry.inner == PatchMasks.SIDE,
        "segmentations need a patchInnerSize of 16");
    Checks.that(
        leafStart[leafStart.length - 1] == (segmented ? masks.length : pixels.length),
        "the leaves' sizes do not add up");
    for (char pixel : pixels) {
      if (pixel >= geometry.inner * geometry.inner) {
        throw new IllegalArgumentException("an edge pixel is out of range");
      }
    }
    Checks.that(
        !oriented
            || (!segmented
                && geometry.inner == PatchMasks.SIDE
                && geometry.stride == 2
                && geometry.patch == 32
                && geometry.shrink == 2
                && geometry.trees <= 12
                && geometry.votingTrees == geometry.trees
                && Arrays.stream(leafStart).allMatch(start -> start % 2 == 0)
                && IntStream.range(0, pixels.length / 2)
                    .allMatch(pair -> pixels[2 * pair] < EdgeClasses.EDGES)),
        "its options or its leaves do not suit an oriented forest");
    long[] segments = new long[PatchMasks.WORDS * PatchMasks.MAX_SEGMENTS];
    for (int leaf = 0; segmented && leaf < leafStart.length - 1; leaf++) {
      int length = leafStart[leaf + 1] - leafStart[leaf];
      if (length != 0
          && (length % PatchMasks.WORDS != 0
              || length >= segments.length
              || !isPartition(segments, segmentsOf(leaf, segments)))) {
        throw new IllegalArgumentException("leaf " + leaf + " holds no valid segmentation");
      }
    }
  }

  private static boolean isPartition(long[] segments, int count) {
    int total = 0;
    for (int at = 0; at < count * PatchMasks.WORDS; at += PatchMasks.WORDS) {
      int area =
          Long.bitCount(segments[at])
              + Long.bitCount(segments[at + 1])
              + Long.bitCount(segments[at + 2])
              + Long.bitCount(segments[at + 3]);
      if (area == 0) {
        return false;
      }
      total += area;
    }
    return total == PatchMasks.SIDE * PatchMasks.SIDE;
  }

  /** Writes the masks of all a leaf's segments, and returns how many there are. */
  int segmentsOf(int leaf, long[] segments) {
    int first = leafStart[leaf];
    int length = leafStart[leaf + 1] - first;
    long a = -1;
    long b = -1;
    long c = -1;
    long d = -1;
    for (int at = 0; at != length; at += PatchMasks.WORDS) {
      segments[at] = masks[first + at];
      segments[at + 1] = masks[first + at + 1];
      segments[at + 2] = masks[first + at + 2];
      segments[at + 3] = masks[first + at + 3];
      a &= ~segments[at];
      b &= ~segments[at + 1];
      c &= ~segments[at + 2];
      d &= ~segments[at + 3];
    }
    segments[length] = a;
    segments[length + 1] = b;
    segments[length + 2] = c;
    segments[length + 3] = d;
    return length / PatchMasks.WORDS + 1;
  }

  /** Returns a leaf's edge pixels, whichever it holds. */
  int[] edgePixels(int leaf) {
    if (!segmented) {
      return IntStream.range(leafStart[leaf], leafStart[leaf + 1]).map(at -> pixels[at]).toArray();
    }
    long[] segments = new long[PatchMasks.WORDS * PatchMasks.MAX_SEGMENTS];
    int count = segmentsOf(leaf, segments);
    return BitSet.valueOf(
            IntStream.range(0, PatchMasks.WORDS)
                .mapToLong(word -> PatchMasks.boundary(segments, count, word))
                .toArray())
        .stream()
        .toArray();
  }
}
