package io.amrcv.samples.cli.options;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.samples.cli.terminal.Progress;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the large models are kept, and their fetching on a command's behalf. */
public final class ModelOptions {
  /** Those that the command line uses. */
  public static final List<HubModel> MODELS = List.of(HubModel.SAM2_TINY, HubModel.DINOV2_SMALL);

  private static final double MEGABYTE = 1e6;

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description =
          "The folder of the large models (default: AMR_MODELS, or else the Hugging Face cache).")
  @Nullable Path folder;

  /** Fetches one model, and shows how that goes. */
  public interface Fetcher {
    void fetch(HubModel model, ModelStore store) throws IOException;
  }

  public Optional<Path> folder() {
    return Optional.ofNullable(folder);
  }

  public ModelStore store() {
    return folder == null ? ModelStore.standard() : ModelStore.in(folder);
  }

  public static boolean isThorough(Pipeline pipeline) {
    return Boolean.parseBoolean(pipeline.value("thorough"));
  }

  /** Returns a thorough pipeline with these models fetched and at hand, and any other as it is. */
  public Pipeline supply(Pipeline pipeline, List<HubModel> models, Terminal terminal)
      throws IOException {
    return isThorough(pipeline)
        ? pipeline.withModelStore(fetchMissing(models, terminal))
        : pipeline;
  }

  /**
   * Fetches those that are missing, saying their size and terms, and returns the store, which then
   * locates them all. If one fails, the error says where to put it and each after it.
   */
  public ModelStore fetchMissing(List<HubModel> models, Terminal terminal) throws IOException {
    return fetchMissing(
        models,
        (model, store) -> {
          terminal.note("fetching " + summary(model) + " into " + store);
          try (Progress bar = new Progress(model + ", MB", megabytes(model.size()))) {
            store.fetch(model, bytes -> bar.reach(megabytes(bytes)));
          }
        });
  }

  /** As {@link #fetchMissing(List, Terminal)}, where the progress is shown in another way. */
  public ModelStore fetchMissing(List<HubModel> models, Fetcher fetcher) throws IOException {
    ModelStore store = store();
    List<HubModel> missing = new ArrayList<>();
    for (HubModel model : models) {
      if (store.find(model).isEmpty()) {
        missing.add(model);
      }
    }
    while (!missing.isEmpty()) {
      try {
        fetcher.fetch(missing.remove(0), store);
      } catch (IOException e) {
        throw new IOException(e.getMessage() + whereToPut(missing, store), e);
      }
    }
    return store;
  }

  private static String whereToPut(List<HubModel> missing, ModelStore store) {
    StringBuilder advice = new StringBuilder();
    for (HubModel model : missing) {
      try {
        store.locate(model);
      } catch (IOException e) {
        advice.append("; ").append(e.getMessage());
      }
    }
    return advice.toString();
  }

  /** Returns its name, size and terms. */
  public static String summary(HubModel model) {
    return model + " (" + megabytes(model.size()) + " MB, " + model.terms() + ")";
  }

  private static long megabytes(long bytes) {
    return Math.round(bytes / MEGABYTE);
  }
}
