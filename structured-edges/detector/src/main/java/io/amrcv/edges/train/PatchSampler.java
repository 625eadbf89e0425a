package io.amrcv.edges.train;

import io.amrcv.edges.internal.EdgeClasses;
import io.amrcv.edges.internal.PatchMasks;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws each tree's patches from the training images. */
final class PatchSampler {
  private static final int[][] FEATURES = Photo.GEOMETRY.features();
  private static final int SURVEY_VALUES = 50_000;

  private final List<TrainingImage> images;
  private final int threads;
  private final long[] checksums;
  private final Quantiser quantiser;

  /** Reads every image once, which finds a bad one before any tree is grown. */
  PatchSampler(List<TrainingImage> images, int threads) {
    this.images = images;
    this.threads = threads;
    checksums = new long[images.size()];
    int each = SURVEY_VALUES / images.size() + 1;
    float[][] samples = new float[2 * Photo.GEOMETRY.channels][each * images.size()];
    Map<Integer, List<int[]>> byPlane =
        Arrays.stream(FEATURES).collect(Collectors.groupingBy(feature -> feature[0]));
    forEachPhoto(
        index -> false,
        (photo, index) -> {
          Checks.that(
              Math.min(photo.width, photo.height) >= PatchMasks.SIDE,
              "training image %s is %sx%s; it must be at least 16x16",
              index + 1,
              photo.width,
              photo.height);
          SplittableRandom random = new SplittableRandom(index);
          byPlane.forEach(
              (plane, features) -> {
                for (int i = 0; i < each; i++) {
                  samples[plane][index * each + i] =
                      photo.feature(
                          features.get(random.nextInt(features.size())),
                          photo.cellOf(random.nextInt(photo.width * photo.height)));
                }
              });
          int size = photo.features.rows * photo.features.cols;
          checksums[index] =
              Arrays.deepHashCode(
                  new Object[] {
                    photo.truths.toArray(),
                    Arrays.stream(photo.features.planes, 0, 3)
                        .map(plane -> Arrays.copyOf(plane, size))
                        .toArray()
                  });
        });
    quantiser = new Quantiser(samples);
  }

  /** Changes when the images or their truths do. */
  int fingerprint() {
    return Arrays.hashCode(checksums);
  }

  /** Returns a random quarter of the features' ids. */
  static int[] chooseFeatures(SplittableRandom random) {
    return choose(IntStream.range(0, FEATURES.length).toArray(), FEATURES.length / 4, random);
  }

  float threshold(int feature, int bin) {
    return quantiser.limit(FEATURES[feature][0], bin);
  }

  /** Half lie near a boundary. Each image is mirrored or not, at random. */
  Patch[] draw(int count, int[] featureIds, boolean oriented, SplittableRandom treeRandom) {
    long[] seeds = treeRandom.longs(images.size()).toArray();
    int[][] features = Arrays.stream(featureIds).mapToObj(id -> FEATURES[id]).toArray(int[][]::new);
    Patch[][] byImage = new Patch[images.size()][];
    forEachPhoto(
        index -> seeds[index] < 0,
        (photo, index) -> {
          SplittableRandom random = new SplittableRandom(seeds[index]);
          int quota = Math.max(1, count / 2 / images.size() / photo.truths.size());
          List<Patch> patches = new ArrayList<>();
          for (int[] truth : photo.truths) {
            for (boolean nearBoundary : new boolean[] {true, false}) {
              for (int centre : choose(photo.centres(truth, nearBoundary), quota, random)) {
                patches.add(
                    new Patch(
                        binned(photo, features, photo.cellOf(centre)),
                        truth,
                        centre,
                        photo.width,
                        oriented));
              }
            }
          }
          byImage[index] = patches.toArray(new Patch[0]);
        });
    return Arrays.stream(byImage)
        .flatMap(Arrays::stream)
        .filter(patch -> patch.edgeClass != EdgeClasses.UNCLEAR)
        .toArray(Patch[]::new);
  }

  private byte[] binned(Photo photo, int[][] features, int cell) {
    byte[] bins = new byte[features.length];
    for (int i = 0; i < bins.length; i++) {
      bins[i] = quantiser.bin(features[i][0], photo.feature(features[i], cell));
    }
    return bins;
  }

  private static int[] choose(int[] pool, int wanted, SplittableRandom random) {
    int count = Math.min(wanted, pool.length);
    for (int i = 0; i < count; i++) {
      int other = random.nextInt(i, pool.length);
      int chosen = pool[other];
      pool[other] = pool[i];
      pool[i] = chosen;
    }
    return Arrays.stream(pool, 0, count).sorted().toArray();
  }

  private void forEachPhoto(IntPredicate mirror, ObjIntConsumer<Photo> visitor) {
    try (MatScope scope = new MatScope()) {
      Photo[] photos =
          Stream.generate(() -> new Photo(scope))
              .limit(Math.min(threads, images.size()))
              .toArray(Photo[]::new);
      Parallel.forEach(
          threads,
          images.size(),
          (worker, index) -> {
            photos[worker].load(images, index, mirror.test(index));
            visitor.accept(photos[worker], index);
          });
    }
  }
}
