package io.amrcv.edges.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.opencv.core.Mat;

/** Runs a network. Its results belong to a scope that it closes at the next run. */
public interface Runner {
  /** A network with exactly these outputs is of our design, as train_network.py writes it. */
  List<String> OWN_OUTPUTS = Collections.unmodifiableList(Arrays.asList("edges", "cues"));

  List<String> outputs();

  /** Ends its use; call it once. */
  default void close() {}

  /** Takes 1 × channels × height × width, and returns the named outputs in that layout. */
  List<Mat> run(Mat blob, List<String> wanted);
}
