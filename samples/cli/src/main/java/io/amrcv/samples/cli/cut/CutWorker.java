package io.amrcv.samples.cli.cut;

import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.io.Encoded;
import io.amrcv.io.exports.ObjectClass;
import io.amrcv.io.prompts.Mark;
import io.amrcv.io.prompts.Marks;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.batch.Report;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.opencv.core.Mat;

/** Outlines the objects in one file after another. The typed prompts come before the files'. */
public final class CutWorker implements Batch.Worker {
  private final LabelOutputs files;
  private final List<Prompt> typed;
  private final List<Marks> sources;
  private final List<ObjectClass> known;
  private final boolean cutouts;
  private final int threads;
  private final ObjectCutter cutter;

  public CutWorker(
      LabelOutputs files, List<Prompt> typed, List<Marks> sources, boolean cutouts, int threads) {
    this.files = files;
    this.typed = typed;
    this.sources = sources;
    this.cutouts = cutouts;
    this.threads = threads;
    known = sources.stream().flatMap(source -> source.classes().stream()).toList();
    cutter = files.pipeline().cutterBuilder(threads).build();
  }

  @Override
  public Map<String, Encoded> process(Input input, Report report, MatScope scope)
      throws IOException {
    Capture capture = files.captures().ofImage(input, scope);
    Mat picture = files.captures().picture(capture.image(), scope);
    List<Prompt> prompts = new ArrayList<>(typed);
    Map<Integer, ObjectClass> classes = new HashMap<>();
    for (Marks source : sources) {
      for (Mark mark : source.of(input.asFile(), picture.size())) {
        prompts.add(mark.prompt());
        mark.objectClass().ifPresent(kind -> classes.put(prompts.size(), kind));
        mark.warning().ifPresent(report::warn);
      }
    }
    if (prompts.isEmpty()) {
      report.warn(
          Warning.of(
              "no-prompts",
              "it has no box or click, so its labels are all 0; if it should, check that the files"
                  + " know it by this name"));
    }
    try (Segmentation result = report.of(capture, image -> cutter.cut(image, prompts))) {
      Map<String, Encoded> outputs = new HashMap<>();
      if (cutouts) {
        // Before the overlay is painted over the picture.
        outputs.putAll(
            Cutouts.of(
                picture,
                files.captures().rangeForPainting(capture.image(), result.range()),
                result));
      }
      outputs.putAll(
          files.encode(
              input,
              capture,
              picture,
              result,
              "object",
              report,
              threads,
              measured -> measured.withClasses(classes, known)));
      return outputs;
    }
  }

  @Override
  public void close() {
    cutter.close();
  }
}
