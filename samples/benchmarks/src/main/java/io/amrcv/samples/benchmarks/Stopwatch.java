package io.amrcv.samples.benchmarks;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Times work, in milliseconds. */
final class Stopwatch {
  interface Work<E extends Exception> {
    void run() throws E;
  }

  private Stopwatch() {}

  static <E extends Exception> double once(Work<E> work) throws E {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }

  /** Runs it for at least so long and so often, and returns the median run's time. */
  static double repeatedly(double leastMillis, int leastRuns, Runnable work) {
    DoubleStream.Builder times = DoubleStream.builder();
    long end = System.nanoTime() + (long) (1e6 * leastMillis);
    for (int run = 0; run < leastRuns || System.nanoTime() < end; run++) {
      times.add(once(work::run));
    }
    return median(times.build().toArray());
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
