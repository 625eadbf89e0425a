package io.amrcv.opencv;

/**
 * Something that a stage needs from the others, or does that they must allow for. A stage lists its
 * own in {@code traits()}, and a segmenter arranges the rest.
 *
 * <pre>{@code
 * MatOperator flood = new MatOperator() {
 *   public void apply(Mat src, Mat dst) {
 *     Imgproc.connectedComponents(src, dst);
 *   }
 *
 *   public Set<Trait> traits() {
 *     return EnumSet.of(Trait.DRAWS_LINES);
 *   }
 * };
 * }</pre>
 */
public enum Trait {
  /**
   * A gradient whose values are probabilities of a border, so that a deep basin is an object
   * however small it is.
   */
  GIVES_PROBABILITIES,
  /** A filter that removes clear detail smaller than its shapes: thin edges and small basins. */
  ERASES_DETAIL,
  /** A flood whose label 0 is the lines between regions, and no region itself. */
  DRAWS_LINES,
  /** A grouping that cannot split a region, so the default filter should leave more of them. */
  NEEDS_FINE_START,
  /** A grouping that works best on the preset's edges, so those are the default and not Sobel. */
  NEEDS_LEARNED_EDGES,
  /** A grouping that wants clear detail put back after a filter that {@link #ERASES_DETAIL}. */
  NEEDS_DETAIL,
  /** A grouping that leaves the lines of a flood that {@link #DRAWS_LINES} at 0. */
  KEEPS_LINES
}
