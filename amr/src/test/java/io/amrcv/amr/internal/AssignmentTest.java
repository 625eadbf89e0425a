package io.amrcv.amr.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AssignmentTest {
  private static int best(int[][] gains, int row, int taken) {
    if (row == gains.length) {
      return 0;
    }
    int best = best(gains, row + 1, taken);
    for (int column = 0; column < gains[row].length; column++) {
      if ((taken & (1 << column)) == 0) {
        best = Math.max(best, gains[row][column] + best(gains, row + 1, taken | (1 << column)));
      }
    }
    return best;
  }

  @Test
  void gainsAsMuchAsTheBestOfAllPairings() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      int columns = random.nextInt(7);
      int[][] gains = new int[random.nextInt(7)][columns];
      Assignment assignment = new Assignment(gains.length, columns);
      for (int row = 0; row < gains.length; row++) {
        for (int column = 0; column < columns; column++) {
          gains[row][column] = random.nextInt(trial % 2 == 0 ? 6 : 40) - 2;
          assignment.offer(row, column, gains[row][column]);
        }
      }
      int[] chosen = assignment.solve();
      int sum = 0;
      for (int row = 0; row < gains.length; row++) {
        sum += chosen[row] == Assignment.NONE ? 0 : gains[row][chosen[row]];
      }
      assertThat(sum).isEqualTo(best(gains, 0, 0));
      assertThat(Arrays.stream(chosen).filter(own -> own != Assignment.NONE))
          .doesNotHaveDuplicates();
    }
  }
}
