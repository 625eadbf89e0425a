package io.amrcv.models;

import java.util.List;
import java.util.Map;

/** A model as one engine has loaded it. Several threads may run it at once. */
interface Session {
  /**
   * Returns the wanted outputs in their order. The names and the declared shapes are checked by
   * then, and a failure is an {@link IllegalArgumentException} with the reason alone.
   */
  List<Tensor> run(Map<String, Tensor> inputs, List<String> wanted);

  /** Called once, when no run is under way. */
  void close();
}
