package io.amrcv.edges.internal;

import io.amrcv.models.internal.Pass;
import io.amrcv.models.internal.TrainingTask;
import io.amrcv.opencv.internal.Portable;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.opencv.core.Mat;

/** Teaches an edge network the borders of a few labelled images. */
public final class EdgeTrainingTask implements TrainingTask {
  /** A network with exactly these outputs is of our design, as train_edges.py writes it. */
  public static final List<String> OUTPUTS = Portable.copyOf(Arrays.asList("edges", "cues"));

  private static final int MOST_PASTED = 3;
  private static final double PASTE_CHANCE = 0.6;

  private final Crops[] sources;
  private final Crops.Crop crop = new Crops.Crop();

  private EdgeTrainingTask(Crops[] sources) {
    this.sources = sources;
  }

  /**
   * Changes the graph's weights. Takes BGR images at the working size, and their truths as CV_32SC1
   * with segments numbered from 1.
   */
  public static Supplier<TrainingTask> on(List<Mat> images, List<Mat> truths) {
    Crops[] sources =
        IntStream.range(0, images.size())
            .mapToObj(i -> new Crops(images.get(i), truths.get(i)))
            .toArray(Crops[]::new);
    return () -> new EdgeTrainingTask(sources);
  }

  @Override
  public void teach(int example, Random random, Pass pass) {
    sources[example % sources.length].cut(random, crop);
    for (int pasted = 1; pasted <= MOST_PASTED && random.nextDouble() < PASTE_CHANCE; pasted++) {
      sources[random.nextInt(sources.length)].paste(random, -pasted, crop);
    }
    pass.startLearning(crop.image);
    Loss.ofEdges(crop, pass.value("edges"), pass.gradient("edges"));
    Loss.ofCues(crop, pass.value("cues"), pass.gradient("cues"), random);
  }
}
