package io.amrcv.samples.cli.models;

import io.amrcv.io.UserPaths;
import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "models", description = "List, fetch or locate the large models.")
public final class ModelsCommand extends Subcommand {
  enum Action {
    LIST,
    FETCH,
    LOCATE
  }

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description =
          "list (the default) says which are here, fetch downloads those that are not, and locate"
              + " prints their files. Only fetch uses the network.")
  Action action = Action.LIST;

  @Parameters(
      index = "1..*",
      paramLabel = "MODEL",
      description = "Only these, such as dinov2-small (default: all).")
  List<String> names = new ArrayList<>();

  @Mixin ModelOptions options;

  @Override
  protected void run() throws IOException {
    List<HubModel> models =
        names.isEmpty() ? ModelOptions.MODELS : names.stream().map(this::named).distinct().toList();
    ModelStore store =
        action == Action.FETCH ? options.fetchMissing(models, terminal) : options.store();
    for (HubModel model : models) {
      if (action == Action.LIST) {
        list(store, model);
      } else {
        locate(store, model);
      }
    }
  }

  private HubModel named(String name) {
    Optional<HubModel> named =
        ModelOptions.MODELS.stream()
            .filter(model -> ("/" + model.repository()).endsWith("/" + name))
            .findFirst();
    terminal.require(
        named.isPresent(), "there is no model " + name + "; there are " + ModelOptions.MODELS);
    return named.orElseThrow();
  }

  private void list(ModelStore store, HubModel model) {
    Path file = store.pathOf(model);
    String state;
    try {
      Optional<Path> found = store.find(model);
      file = found.orElse(file);
      state = found.isPresent() ? "present" : "missing";
    } catch (IOException e) {
      terminal.warn("", Warning.of("wrong-model", Terminal.explain(e)));
      state = "wrong";
    }
    terminal.result(
        fields(model, state, file),
        ModelOptions.summary(model) + " is " + state + ": " + UserPaths.text(file));
  }

  private void locate(ModelStore store, HubModel model) {
    try {
      Path file = store.locate(model);
      terminal.result(fields(model, "present", file), UserPaths.text(file));
    } catch (IOException e) {
      terminal.failure("", e);
    }
  }

  private static Json fields(HubModel model, String state, Path file) {
    return new Json()
        .put("model", model.repository())
        .put("state", state)
        .put("path", UserPaths.text(file))
        .put("url", model.url())
        .put("commit", model.commit())
        .put("bytes", model.size())
        .put("sha256", model.sha256())
        .put("terms", model.terms());
  }
}
