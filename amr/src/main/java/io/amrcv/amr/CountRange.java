package io.amrcv.amr;

/**
 * How few and how many objects there may be: the sure ones alone, and those with every doubtful
 * one. The count lies between the two. It cannot allow for objects that were not seen at all.
 *
 * <pre>{@code
 * try (ObjectCounter counter = ObjectCounter.builder().build();
 *     Segmentation found = counter.segment(image)) {
 *   found.countRange().ifPresent(range -> System.out.println(range.high() - range.low()));
 * }
 * }</pre>
 */
public final class CountRange {
  private final int low;
  private final int high;

  CountRange(int low, int high) {
    this.low = low;
    this.high = high;
  }

  public int low() {
    return low;
  }

  public int high() {
    return high;
  }

  /** Returns words such as "96 to 111". */
  @Override
  public String toString() {
    return low + " to " + high;
  }
}
