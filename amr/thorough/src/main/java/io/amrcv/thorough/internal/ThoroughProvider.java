package io.amrcv.thorough.internal;

import io.amrcv.amr.count.internal.ThoroughModels;
import io.amrcv.amr.cut.internal.ThoroughCutter;
import io.amrcv.models.store.ModelStore;
import java.io.IOException;

/** Hands the large models to a counter or a cutter. */
public final class ThoroughProvider implements ThoroughModels.Provider {
  /** The service loader calls this. */
  public ThoroughProvider() {}

  @Override
  public ThoroughModels open(ModelStore store) throws IOException {
    return new Backbones(store);
  }

  @Override
  public ThoroughCutter openCutter(ModelStore store) throws IOException {
    return new SamCutter(store);
  }
}
