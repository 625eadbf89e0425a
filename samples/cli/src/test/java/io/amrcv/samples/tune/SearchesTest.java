package io.amrcv.samples.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SearchesTest {
  private final List<Integer> searched = new CopyOnWriteArrayList<>();
  private final List<Integer> released = new CopyOnWriteArrayList<>();
  private final Searches<Integer, Integer> searches = new Searches<>(released::add);

  @AfterEach
  void close() {
    searches.close();
  }

  private Searches.Search<Integer> finding(int image) {
    return progress -> {
      searched.add(image);
      return image;
    };
  }

  private void open(int image, long pixels) {
    searches.show(image, pixels, finding(image));
    searches.await(image, pixels, finding(image));
  }

  private int[] kept() {
    return IntStream.range(0, 20).filter(i -> searches.use(i, any -> any).isPresent()).toArray();
  }

  @Test
  void theImagesThatWereShownLastAreKept() {
    IntStream.of(0, 1, 2, 3, 0, 4, 5).forEach(image -> open(image, 1000));
    assertThat(searched).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(released).containsExactly(1, 2);
    assertThat(kept()).containsExactly(0, 3, 4, 5);
  }

  @Test
  void largeImagesMakeRoomFirst() {
    open(0, 1000);
    open(1, Searches.MOST_PIXELS / 2);
    open(2, Searches.MOST_PIXELS / 2);
    assertThat(kept()).containsExactly(1, 2);
    open(3, 2 * Searches.MOST_PIXELS);
    assertThat(kept()).containsExactly(3);
  }

  @Test
  void anExportLeavesTheOpenImageAtHand() {
    open(0, 1000);
    IntStream.range(1, 9).forEach(image -> searches.await(image, 1000, finding(image)));
    assertThat(kept()).containsExactly(0, 6, 7, 8);
  }

  @Test
  void movingOnEndsASearchAndSkipsThoseThatHaveNotBegun() throws InterruptedException {
    Semaphore begun = new Semaphore(0);
    Semaphore mayGoOn = new Semaphore(0);
    searches.show(
        0,
        1,
        progress -> {
          progress.accept("looking", 0.5);
          begun.release();
          mayGoOn.acquireUninterruptibly();
          progress.accept("looking", 0.9);
          return 0;
        });
    begun.acquire();
    searches.show(0, 1, finding(0));
    assertThat(searches.state()).isEqualTo(new Searches.State(true, "looking", 0.5));
    searches.show(1, 1, finding(1));
    searches.show(2, 1, finding(2));
    mayGoOn.release();
    open(2, 1);
    assertThat(searched).containsExactly(2);
    assertThat(kept()).containsExactly(2);
    assertThat(searches.state().running()).isFalse();
  }

  @Test
  void aFailureIsToldOnceAndThenTriedAgain() {
    searches.show(
        0,
        1,
        progress -> {
          throw new IOException("it is no image");
        });
    while (searches.state().running()) {
      LockSupport.parkNanos(1_000_000);
    }
    assertThatThrownBy(() -> searches.show(0, 1, finding(0))).hasMessage("it is no image");
    open(0, 1);
    assertThat(kept()).containsExactly(0);
  }
}
