package io.amrcv.samples.cli.tune;

import io.amrcv.models.store.ModelStore;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.tune.LargeModels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;

/** The command line's large models, whose fetching is told on the page and not in the terminal. */
record PageModels(ModelOptions options) implements LargeModels {
  @Override
  public String summary() {
    return ModelOptions.MODELS.stream()
        .map(ModelOptions::summary)
        .collect(Collectors.joining(" and "));
  }

  @Override
  public Optional<Path> folder() {
    return options.folder();
  }

  @Override
  public ModelStore fetchMissing(ObjDoubleConsumer<String> progress) throws IOException {
    return options.fetchMissing(
        ModelOptions.MODELS,
        (model, store) -> {
          String step = "Fetching " + ModelOptions.summary(model) + " into " + store;
          progress.accept(step, 0);
          store.fetch(model, bytes -> progress.accept(step, (double) bytes / model.size()));
        });
  }
}
