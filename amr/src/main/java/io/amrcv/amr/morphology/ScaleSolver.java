package io.amrcv.amr.morphology;

import io.amrcv.amr.internal.OrderKeys;
import io.amrcv.amr.internal.Rows;
import io.amrcv.amr.internal.SpillTree;
import io.amrcv.opencv.internal.Grow;
import org.jspecify.annotations.Nullable;

/**
 * Opens and then closes a {@link Terrain} by reconstruction at one scale. Each thread has its own.
 */
final class ScaleSolver {
  /** The opening is min(gradient, top[peak]). */
  int[] top = {};

  /** The closing is max(opening, level[basin]). */
  int[] level = {};

  private final Terrain terrain;
  private final RowDilation dilation = new RowDilation();
  private final Outlets peakOutlets = new Outlets();
  private final Outlets basinOutlets = new Outlets();
  private final SpillTree basinTree = new SpillTree();
  private int[] passes = {};
  private int[] ceiling = {};

  /** The complemented erosion by {@link #erodedBy}, from which a larger one is a few steps. */
  private int[] eroded = {};

  private Footprint.@Nullable Octagon erodedBy;

  ScaleSolver(Terrain terrain) {
    this.terrain = terrain;
  }

  /** Call when the terrain has changed. */
  void forgetErosion() {
    erodedBy = null;
  }

  void open(Footprint footprint) {
    int width = terrain.width;
    top = peakOutlets.begin(terrain.peaks, footprint, width, terrain.height);
    if (footprint instanceof Footprint.Octagon) {
      erodeFurther((Footprint.Octagon) footprint);
    } else {
      dilation.dilate(footprint, width, terrain.height, this::readComplement, peakOutlets);
    }
    terrain.peakTree.drain(top);
    OrderKeys.invert(top, terrain.peaks.basinCount);
  }

  void close(Footprint footprint) {
    level = basinOutlets.begin(terrain.basins, footprint, terrain.width, terrain.height);
    dilation.dilate(footprint, terrain.width, terrain.height, this::readOpening, basinOutlets);
    int edges = terrain.basins.edgeCount;
    passes = Grow.ints(passes, edges);
    for (int e = 0; e < edges; e++) {
      passes[e] = Math.min(terrain.passHeight[e], top[terrain.passPeak[e]]);
    }
    basinTree.build(terrain.basins, passes);
    basinTree.drain(level);
  }

  private void erodeFurther(Footprint.Octagon octagon) {
    int width = terrain.width;
    eroded = Grow.ints(eroded, width * terrain.height);
    Footprint.Octagon done = erodedBy;
    boolean keep = done == null || (octagon.side >= done.side && octagon.diagonal >= done.diagonal);
    RowDilation.Sink keeper =
        (y, row, offset) -> {
          System.arraycopy(row, offset, eroded, y * width, width);
          peakOutlets.accept(y, row, offset);
        };
    if (done != null && keep) {
      Footprint rest =
          new Footprint.Octagon(octagon.side - done.side, octagon.diagonal - done.diagonal);
      dilation.dilate(
          rest,
          width,
          terrain.height,
          (y, row) -> System.arraycopy(eroded, y * width, row, 0, width),
          keeper);
    } else {
      dilation.dilate(
          octagon, width, terrain.height, this::readComplement, keep ? keeper : peakOutlets);
    }
    if (keep) {
      erodedBy = octagon;
    }
  }

  private void readComplement(int y, int[] row) {
    System.arraycopy(terrain.keys, y * terrain.width, row, 0, terrain.width);
    OrderKeys.invert(row, terrain.width);
  }

  private void readOpening(int y, int[] row) {
    int width = terrain.width;
    ceiling = Grow.ints(ceiling, width);
    System.arraycopy(terrain.peaks.basinOf, y * width, ceiling, 0, width);
    Rows.lookUp(ceiling, top, width);
    System.arraycopy(terrain.keys, y * width, row, 0, width);
    Rows.lower(row, ceiling, width);
  }
}
