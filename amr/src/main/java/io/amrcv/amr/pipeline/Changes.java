package io.amrcv.amr.pipeline;

import io.amrcv.amr.ObjectCutter;
import io.amrcv.opencv.internal.Checks;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds a pipeline to the table's conditions. It reads no model and touches no native code. */
final class Changes {
  private Changes() {}

  /** Returns {@code base} with these values, and without whatever they leave no place for. */
  static Pipeline apply(Pipeline base, Map<String, String> values, @Nullable StoredWeights model) {
    for (Map.Entry<String, String> value : Checks.present("settings", values).entrySet()) {
      checkJob(base, Settings.named(value.getKey()));
      Settings.named(value.getKey()).parse(Checks.present("value", value.getValue()));
    }
    Pipeline changed = base;
    for (Row<?> row : Settings.ROWS) {
      String text = values.get(row.name);
      if (text != null) {
        if (row.excluded != null) {
          Checks.that(
              !values.containsKey(row.excluded),
              "both --%s and --%s are set; choose one",
              row.name,
              row.excluded);
        }
        changed = set(changed, row, text, values);
      }
      // A preset discards the model before it, and a gradient is checked against the model.
      if (model != null && row.name.equals("preset")) {
        changed = withEdges(changed, model);
      }
    }
    Checks.that(
        model == null || changed.edges != null,
        "--model needs --gradient net for an ONNX file, or --gradient se for a forest (oef for an"
            + " oriented one)");
    check(changed);
    values.forEach((name, text) -> Settings.named(name).checkRange(text));
    return changed;
  }

  private static void checkJob(Pipeline pipeline, Row<?> row) {
    Checks.that(
        row.appliesTo(pipeline.job()),
        "--%s is a setting of %s, and not of %s",
        row.name,
        row.jobs.get(0).command(),
        pipeline.job().command());
  }

  private static Pipeline set(Pipeline before, Row<?> row, String text, Map<String, String> given) {
    Pipeline after =
        before.stating(row.name, text).dropping(other -> other.name.equals(row.excluded));
    if (row.textIn(after).equals(row.textIn(before))) {
      return after;
    }
    Pipeline changed = row.discardsWeights ? new Pipeline(after.settings, null, null) : after;
    return changed.dropping(
        other ->
            !given.containsKey(other.name)
                && (other.name.equals(row.displaced)
                    || (row.displacesDependants
                        && other.need != null
                        && !other.need.holds.test(changed))));
  }

  /**
   * Merging weights are fitted to their edges, so they go with the old ones, as their settings do.
   */
  private static Pipeline withEdges(Pipeline before, StoredWeights model) {
    return new Pipeline(before.settings, model, null)
        .dropping(
            row ->
                row.name.equals("gradient")
                    || Settings.FOREST.equals(row.need)
                    || Settings.ONNX.equals(row.need));
  }

  /** Throws unless the settings fit together. */
  static Pipeline check(Pipeline pipeline) {
    pipeline.settings.keySet().forEach(name -> checkJob(pipeline, Settings.named(name)));
    pipeline.parsed();
    for (Row<?> row : Settings.ROWS) {
      if (row.need != null && pipeline.has(row.name)) {
        Checks.that(row.need.holds.test(pipeline), "--%s needs %s", row.name, row.need.words);
      }
    }
    if (pipeline.job() == Job.CUT) {
      Checks.that(pipeline.network == null, "a pipeline that cuts holds no network");
      // A quick cutter checks the settings, since a thorough one would open the large model.
      pipeline.configure(ObjectCutter.builder()).build().close();
      return pipeline;
    }
    if (pipeline.job() == Job.COUNT) {
      Counting.check(pipeline);
      return pipeline;
    }
    Checks.that(
        pipeline.edges == null || Stages.readsModel(pipeline),
        "--model needs --gradient net or se, or oef");
    Terms.check(pipeline);
    Stages.withoutGradient(pipeline, 1).build().close();
    return pipeline;
  }
}
