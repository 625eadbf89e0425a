package io.amrcv.samples.tune;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.internal.PipelineFormat;
import io.amrcv.amr.pipeline.internal.Recipe;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** Converts between a recipe and the public type that stands for it, by way of its file. */
public final class Recipes {
  private Recipes() {}

  public static Pipeline toPipeline(Recipe recipe) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    PipelineFormat.write(recipe, file);
    return Pipeline.read(new ByteArrayInputStream(file.toByteArray()));
  }

  static Recipe of(Pipeline pipeline) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    pipeline.write(file);
    return PipelineFormat.read(
        "the fitted pipeline", new ByteArrayInputStream(file.toByteArray()), -1);
  }
}
