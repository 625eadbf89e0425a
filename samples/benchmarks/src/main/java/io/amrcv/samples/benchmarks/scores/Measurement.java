package io.amrcv.samples.benchmarks.scores;

import java.io.IOException;
import java.util.Map;

/**
 * One line of the data file, and the work that computes it.
 *
 * @param name {@code GROUP/VARIANT}, or {@code GROUP/VARIANT/SET} where a mean over the sets counts
 * @param byLauncher whether the labels come from the command line that is measured, and not from
 *     this checkout's own code
 */
record Measurement(String name, boolean byLauncher, Job job) {
  interface Job {
    /** Returns the scores by their names. */
    Map<String, Double> run(Trial trial) throws IOException;
  }

  boolean isIn(String group) {
    return (name + "/").startsWith(group + "/");
  }
}
