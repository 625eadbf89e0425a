package io.amrcv.amr.pipeline;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.fit.internal.Recorder;
import io.amrcv.amr.fit.internal.Sample;
import io.amrcv.amr.merge.internal.Example;
import io.amrcv.amr.merge.internal.MergeTrainingTask;
import io.amrcv.amr.merge.internal.Network;
import io.amrcv.amr.merge.internal.NetworkFit;
import io.amrcv.amr.merge.internal.Weights;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.models.internal.Graph;
import io.amrcv.models.internal.Tuner;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Resampling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Trains a pipeline's edge network and merging further, on some of the samples. */
final class Trainer {
  private static final int MERGING_STEPS = 1500;
  private static final double OBJECT_WEIGHT = 0.5;

  final Pipeline start;
  final int workingPixels;
  private final List<Sample> samples;
  private final long seed;
  private final int threads;

  /** The pipeline holds all its weights. */
  Trainer(Pipeline frozen, List<Sample> samples, long seed, int threads) {
    start = samples.stream().anyMatch(Sample::hasDepth) ? mergingByDepth(frozen) : frozen;
    workingPixels = Integer.parseInt(frozen.value("working-pixels").trim());
    this.samples = samples;
    this.seed = seed;
    this.threads = threads;
  }

  /** A sample is scored before any choice of regions. */
  static Segmenter.Builder stages(Pipeline pipeline, Sample sample) {
    return sample.stages(pipeline.withoutChoice().builder(1));
  }

  /** Where depth is missing the preset's weights still judge, so their terms stay. */
  private static Pipeline mergingByDepth(Pipeline given) {
    if (given.merging == null || Network.parse(given.merging.text()).readsDepth()) {
      return given;
    }
    return new Pipeline(
        given.settings,
        given.edges,
        StoredWeights.ofMerging(given.merging.terms, Weights.forDepth().format(Terms.OPEN)));
  }

  @Nullable StoredWeights tunedEdges(IntPredicate used, int steps, IntConsumer advance) {
    StoredWeights network = start.edges;
    if (network == null
        || !start.is("gradient", "net")
        || !PresetWeights.provider().givesCues(network.bytes)
        || !samples.stream().allMatch(Sample::hasColour)) {
      advance.accept(steps);
      return network;
    }
    try (MatScope scope = new MatScope()) {
      List<Mat> images = new ArrayList<>();
      List<Mat> truths = new ArrayList<>();
      IntStream.range(0, samples.size())
          .filter(used)
          .forEach(i -> addAtWorkingSize(samples.get(i), images, truths, scope));
      Graph graph = new Graph(network.bytes);
      Tuner.tune(
          graph,
          PresetWeights.provider().lessons(images, truths),
          steps,
          seed,
          threads,
          () -> advance.accept(1));
      return new StoredWeights(
          "fitted", Terms.afterFitting(network.terms, samples.size()), graph.toOnnx());
    }
  }

  private void addAtWorkingSize(Sample sample, List<Mat> images, List<Mat> truths, MatScope scope) {
    try (Frame frame =
        Frame.builder().valueRange(sample.range()).workingPixels(workingPixels).build()) {
      frame.load(sample.capture());
      images.add(scope.own(frame.image().clone()));
      Mat truth = scope.newMat();
      Resampling.nearest(sample.truth, frame.image().size(), truth);
      truths.add(truth);
    }
  }

  /** The edges have not seen this image, so its examples are like those of the images to come. */
  List<Example> examples(@Nullable StoredWeights edges, int image) {
    List<Example> examples = new ArrayList<>();
    if (start.merging == null) {
      return examples;
    }
    Sample sample = samples.get(image);
    Network network = Network.parse(start.merging.text());
    Pipeline tuned = new Pipeline(start.settings, edges, start.merging);
    double pixels =
        Math.min(
            (double) sample.truth.total(), workingPixels == 0 ? Integer.MAX_VALUE : workingPixels);
    for (double zoom : new double[] {1, 0.8, 0.6}) {
      Recorder recorder = new Recorder(RegionMerging.builder().build().traits());
      try (Segmenter segmenter =
          stages(tuned, sample).grouping(recorder).workingPixels((int) (zoom * pixels)).build()) {
        MergeTrainingTask task =
            recorder.record(
                segmenter,
                sample.capture(),
                Collections.singletonList(sample.truth),
                OBJECT_WEIGHT);
        examples.addAll(
            task.examples(task.judge(start.preset(), network), new Random(seed + image)));
      }
    }
    return examples;
  }

  @Nullable StoredWeights refinedMerging(List<List<Example>> byImage, IntPredicate used) {
    if (start.merging == null) {
      return null;
    }
    Network network = Network.parse(start.merging.text());
    List<Example> examples =
        IntStream.range(0, byImage.size())
            .filter(used)
            .boxed()
            .flatMap(i -> byImage.get(i).stream())
            .filter(example -> example.has(network.inputs()))
            .collect(Collectors.toList());
    return examples.isEmpty()
        ? start.merging
        : StoredWeights.ofMerging(
            Terms.afterFitting(start.merging.terms, byImage.size()),
            NetworkFit.refine(network, examples, MERGING_STEPS, new Random(seed))
                .format("Fitted by a user."));
  }
}
