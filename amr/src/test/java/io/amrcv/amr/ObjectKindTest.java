package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.amrcv.amr.count.internal.Example;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opencv.core.Rect2d;

class ObjectKindTest {
  private static Example example(boolean isWanted, int picture, float everyNumber) {
    float[] description = new float[Example.WIDTH];
    Arrays.fill(description, everyNumber);
    return new Example(isWanted, picture, new Rect2d(1, 2, 3, 4), description);
  }

  @Test
  void joinedKindsAreTheKindOfAllTheirExamplesInOrder() {
    Example first = example(true, 1, 100);
    Example second = example(false, 2, 7);
    Example third = example(true, 2, 400);
    assertThat(ObjectKind.of(List.of(first)).plus(ObjectKind.of(List.of(second, third))))
        .isEqualTo(ObjectKind.of(List.of(first, second, third)));
  }

  @Test
  void aQuickKindOrTooManyExamplesCannotBeJoined() {
    ObjectKind one = ObjectKind.of(List.of(example(true, 1, 9)));
    ObjectKind full = ObjectKind.of(Collections.nCopies(99, example(true, 1, 9))).plus(one);
    assertThatThrownBy(() -> full.plus(one)).hasMessageContaining("number of examples");
    ObjectKind quick = ObjectKind.parse("1;20;+0,0,0,0,0,0,0,0,1,1,1,1,1,1,1,1");
    assertThatThrownBy(() -> quick.plus(one)).hasMessageContaining("thorough");
    assertThatThrownBy(() -> one.plus(quick)).hasMessageContaining("thorough");
  }
}
