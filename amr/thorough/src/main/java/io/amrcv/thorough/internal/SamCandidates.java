package io.amrcv.thorough.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.Point;

/**
 * Spends a fixed budget of prompts on each tile and on the overview: first at the other sources'
 * objects, then at AMR's seeds, and last wherever an uncovered place looks like a good mask.
 */
final class SamCandidates {
  private static final int SMALL = 8;
  private static final int LARGE = 16;
  private static final int WHOLE = 32;

  /** The budgets of a tile. */
  private static final int AT_OBJECTS = 360;

  private static final int AT_REGIONS = 160;
  private static final int AT_LOOKALIKES = 160;
  private static final int IN_LARGE_WINDOWS = 72;
  private static final int BOXES = 80;

  /** The budgets of the overview. */
  private static final int LARGE_OBJECTS = 48;

  private static final int HUGE_OBJECTS = 10;

  /** The good masks that a lookalike is compared with. */
  private static final int MODELS = 48;

  private final EncodedImage encoded;
  private final List<Candidate> found = new ArrayList<>();
  private final List<Seed> forOverview = new ArrayList<>();

  private SamCandidates(EncodedImage encoded) {
    this.encoded = encoded;
  }

  static List<Candidate> of(
      EncodedImage encoded, Mat bgr, List<Candidate> others, int threads, DoubleConsumer progress) {
    SamCandidates search = new SamCandidates(encoded);
    List<Seed> objects = new ArrayList<>();
    for (Candidate other : others) {
      boolean isNetwork = other.source == Candidate.Source.NETWORK;
      double rank = isNetwork ? NetworkCandidates.merit(other) : ThresholdCandidates.merit(other);
      objects.add(Seed.in(other.mask, rank));
    }
    double zoom = encoded.tiles.get(0).sam.zoom;
    List<Seed> regions = Seed.ofAmr(bgr, zoom / 2, 2, 4, threads);
    List<Seed> details = Seed.ofAmr(bgr, zoom * 0.75, 1, 3, threads);
    for (int i = 0; i < encoded.tiles.size(); i++) {
      search.searchTile(encoded.tiles.get(i), objects, regions, details, others);
      progress.accept((i + 1.0) / encoded.tiles.size());
    }
    search.searchOverview(Seed.ofAmr(bgr, encoded.overview.zoom * 0.4, 2, 5, threads));
    // Of two like masks the closer look is better, though SAM thinks less of it.
    return Candidate.distinct(
        search.found, mask -> mask.quality * mask.stability + (mask.zoom == zoom ? 0.1 : 0));
  }

  private void searchTile(
      EncodedImage.Tile tile,
      List<Seed> objects,
      List<Seed> regions,
      List<Seed> details,
      List<Candidate> others) {
    SamPrompter prompter = new SamPrompter(tile.sam, encoded.size);
    List<Seed> large = new ArrayList<>();
    List<Seed> small = sortOut(tile, objects, large);
    large.addAll(prompter.click(small, SMALL, AT_OBJECTS));
    small = sortOut(tile, evenlyRanked(regions), large);
    large.addAll(prompter.click(small, SMALL, AT_REGIONS));
    forOverview.addAll(prompter.click(large, LARGE, IN_LARGE_WINDOWS));
    prompter.click(lookalikes(tile, prompter.found, details), SMALL, AT_LOOKALIKES);
    boxUnmatched(tile, prompter, others);
    found.addAll(prompter.found);
  }

  /** Returns the tile's seeds that fit a small window, and hands the others on. */
  private List<Seed> sortOut(EncodedImage.Tile tile, List<Seed> seeds, List<Seed> large) {
    List<Seed> small = new ArrayList<>();
    for (Seed seed : seeds) {
      if (tile.own.contains(seed.point)) {
        int window = tile.sam.windowFor(seed.extent);
        (window <= SMALL ? small : window <= LARGE ? large : forOverview).add(seed);
      }
    }
    return small;
  }

  /** Spreads the ranks evenly below those of sure objects, so that both can share a budget. */
  private static List<Seed> evenlyRanked(List<Seed> seeds) {
    List<Seed> sorted = new ArrayList<>(seeds);
    sorted.sort(Comparator.comparingDouble(seed -> seed.rank));
    return IntStream.range(0, sorted.size())
        .mapToObj(i -> sorted.get(i).ranked(0.6 * (i + 1) / sorted.size()))
        .collect(Collectors.toList());
  }

  private static List<Seed> lookalikes(
      EncodedImage.Tile tile, List<Candidate> found, List<Seed> seeds) {
    List<Mask> decent = new ArrayList<>();
    List<Mask> good = new ArrayList<>();
    for (Candidate candidate : found) {
      if (candidate.quality > 0.7 && tile.sam.windowFor(candidate.mask.longerSide()) <= SMALL) {
        decent.add(candidate.mask);
        if (candidate.quality * candidate.stability > 0.65) {
          good.add(candidate.mask);
        }
      }
    }
    List<float[]> models = new ArrayList<>();
    for (int i = 0; i < good.size(); i += 1 + good.size() / MODELS) {
      models.add(featuresAt(tile, new MaskRaster(good.get(i)).deepest()));
    }
    List<Seed> uncovered = new ArrayList<>();
    for (Seed seed : evenlyRanked(seeds)) {
      if (tile.own.contains(seed.point)
          && tile.sam.windowFor(seed.extent) <= SMALL
          && decent.stream().noneMatch(mask -> mask.contains(seed.point))) {
        float[] features = featuresAt(tile, seed.point);
        double likeness =
            models.stream().mapToDouble(m -> Vectors.dot(m, features)).max().orElse(0);
        uncovered.add(seed.ranked(likeness + seed.rank / 2));
      }
    }
    return uncovered;
  }

  private static float[] featuresAt(EncodedImage.Tile tile, Point point) {
    float[] features = new float[tile.dino.depth];
    tile.dino.addAt(point.x, point.y, features);
    Vectors.normalise(features);
    return features;
  }

  /** Where no click gave one of the network's objects, its box may give a better outline. */
  private static void boxUnmatched(
      EncodedImage.Tile tile, SamPrompter prompter, List<Candidate> others) {
    List<Mask> small = new ArrayList<>();
    List<Mask> large = new ArrayList<>();
    int cost = 0;
    for (Candidate other : others) {
      Mask mask = other.mask;
      int window = tile.sam.windowFor(mask.longerSide());
      if (cost < BOXES
          && other.source == Candidate.Source.NETWORK
          && NetworkCandidates.merit(other) > 0.5
          && mask.diameter() * tile.sam.zoom > SamView.CELL
          && window <= LARGE
          && tile.own.contains(new Point(mask.firstX(), mask.top))
          && prompter.found.stream().noneMatch(clicked -> clicked.mask.iou(mask) > 0.7)) {
        (window <= SMALL ? small : large).add(mask);
        cost += window <= SMALL ? 1 : 3;
      }
    }
    prompter.box(small, SMALL);
    prompter.box(large, LARGE);
  }

  private void searchOverview(List<Seed> regions) {
    SamView view = encoded.overview;
    SamPrompter prompter = new SamPrompter(view, encoded.size);
    List<Seed> large = new ArrayList<>();
    List<Seed> huge = new ArrayList<>();
    forOverview.addAll(evenlyRanked(regions));
    for (Seed seed : forOverview) {
      if (view.windowFor(seed.extent) > LARGE) {
        huge.add(seed);
      } else if (seed.extent * view.zoom > 2 * SamView.CELL || encoded.tiles.size() > 1) {
        large.add(seed);
      }
    }
    huge.addAll(prompter.click(large, LARGE, LARGE_OBJECTS * (encoded.tiles.size() > 1 ? 3 : 1)));
    prompter.click(huge, WHOLE, HUGE_OBJECTS);
    found.addAll(prompter.found);
  }
}
