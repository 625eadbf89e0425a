package io.amrcv.models.internal;

import java.util.Random;

/** Makes examples for a {@link Tuner}, one at a time, and says how the network errs on them. */
public interface TrainingTask {
  /** Calls {@link Pass#startLearning}, and adds the gradient of the loss to the outputs'. */
  void teach(int example, Random random, Pass pass);
}
