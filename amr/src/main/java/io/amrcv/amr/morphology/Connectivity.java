package io.amrcv.amr.morphology;

import io.amrcv.amr.internal.Ring;

/**
 * Which pixels count as neighbours. Every operator defaults to {@link #EIGHT}.
 *
 * <pre>{@code
 * RegionalExtrema minima = RegionalExtrema.minima().connectivity(Connectivity.FOUR).build();
 * }</pre>
 */
public enum Connectivity {
  /** Pixels that share a side. */
  FOUR,
  /** Pixels that share a side or a corner. */
  EIGHT;

  int ring() {
    return this == FOUR ? Ring.SIDES : Ring.ALL;
  }
}
