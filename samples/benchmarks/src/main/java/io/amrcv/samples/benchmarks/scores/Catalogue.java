package io.amrcv.samples.benchmarks.scores;

import io.amrcv.amr.morphology.HMinima;
import io.amrcv.samples.benchmarks.scores.Measurement.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.opencv.core.Mat;

/** Every measurement that the docs quote, with the quick groups first. A new one is a line here. */
final class Catalogue {
  /** A tenth of an object's depth in the counter's relief. */
  private static final int H_MINIMA_DEPTH = 16;

  private static final String MAIN_METHODS = "(Sobel|SE)-AMR-(WT s=3|merge, defaults)$";

  private final List<Measurement> all = new ArrayList<>();
  private final Path data;
  private final SceneSet val;
  private final SceneSet nuclei;
  private final SceneSet tabletop;
  private final List<SceneSet> scenes;
  private final List<SceneSet> crowds;
  private final List<SceneSet> things;
  private final List<SceneSet> clips;

  private Catalogue(Path data) throws IOException {
    this.data = data;
    Path bsds = data.resolve("bsds500");
    val = new SceneSet(bsds, bsds.resolve("images/val"), bsds.resolve("groundTruth/val"));
    nuclei = set("nuclei");
    tabletop = set("tabletop");
    scenes = List.of(nuclei, tabletop, set("road"));
    crowds = sets("crowds");
    things = sets("things");
    clips = sets("video");
  }

  static List<Measurement> of(Path data) throws IOException {
    Catalogue catalogue = new Catalogue(data);
    catalogue.objects();
    catalogue.regions();
    catalogue.videos();
    catalogue.variations();
    catalogue.peers();
    catalogue.thoroughCounts();
    catalogue.fits();
    catalogue.paper();
    return catalogue.all;
  }

  private void objects() throws IOException {
    add("crowds/quick", crowds, ImageJobs::countCrowd);
    add("nuclei/count", ImageJobs.countCrowd(nuclei));
    add("wild/quick", sets("wild"), ImageJobs::countWild);
    add("things/box", things, CutJobs::boxes);
    add("things/click", things, CutJobs::clicks);
    add("things/thorough-box", things, set -> CutJobs.boxes(set, "--thorough"));
    add("things/thorough-click", things, set -> CutJobs.clicks(set, "--thorough"));
  }

  private void regions() {
    add("val/default", ImageJobs.segment(val));
    add("val/open", ImageJobs.segment(val, "--preset", "open"));
    for (SceneSet set : scenes) {
      add(set.name() + "/default", ImageJobs.segment(set));
      add(set.name() + "/open", ImageJobs.segment(set, "--preset", "open"));
      add(set.name() + "/no-amr", ImageJobs.segment(set, "--filter", "none"));
    }
    Path depth = tabletop.folder().resolve("depth");
    add("depth/default", ImageJobs.segment(tabletop, "--depth-image", depth));
    add("depth/open", ImageJobs.segment(tabletop, "--depth-image", depth, "--preset", "open"));
    SceneSet depthAlone = new SceneSet(tabletop.folder(), depth, tabletop.truth());
    add("depth/alone", ImageJobs.segment(depthAlone, "--depth-only"));
  }

  private void videos() throws IOException {
    add("films/quick", sets("films"), ClipJobs::track);
    add("video/plain", clips, ClipJobs::keepLabels);
    add("video/follow", clips, ClipJobs::followFirstTruth);
  }

  private void variations() {
    for (SceneSet set : named(crowds, "cells|metal|neurons")) {
      addOwn("seeds/none/" + set.name(), ImageJobs.countWithFilter(set, () -> Mat::copyTo));
      addOwn(
          "seeds/h-minima/" + set.name(),
          ImageJobs.countWithFilter(set, () -> HMinima.builder().depth(H_MINIMA_DEPTH).build()));
    }
    add("prompts/loose", things, CutJobs::looseBoxes);
    add("prompts/corrected", things, set -> CutJobs.onHalf(set, CutJobs::correctedClicks));
    Path depth = tabletop.folder().resolve("depth");
    add("prompts/colour", CutJobs.onHalf(tabletop, CutJobs::boxes));
    add(
        "prompts/depth",
        CutJobs.onHalf(tabletop, half -> CutJobs.boxes(half, "--depth-image", depth)));
    add("flips/plain", ClipJobs.keepLabelsFlipped(clips));
  }

  private void peers() {
    for (List<SceneSet> sets : List.of(scenes, crowds)) {
      for (SceneSet set : sets) {
        addOwn("peers/threshold/" + set.name(), PeerJobs.threshold(set));
        addOwn(
            "peers/graph/" + set.name(),
            PeerJobs.graph(set, List.of(100, 300, 1000), k -> k, "pq"));
      }
    }
    addOwn("peers/graph/val", PeerJobs.graph(val, List.of(500, 1000, 2000), k -> 1000, "covering"));
    things.forEach(set -> addOwn("peers/grabcut/" + set.name(), PeerJobs.grabCut(set)));
  }

  private void thoroughCounts() throws IOException {
    List<SceneSet> wild = sets("wild");
    add("wild/thorough", wild, set -> ImageJobs.countWild(set, "--thorough"));
    List<SceneSet> outlined = wild.stream().filter(set -> Files.isDirectory(set.truth())).toList();
    add("wild/boxes", outlined, ImageJobs::countWildLikeFirst);
    add("crowds/thorough", crowds, set -> ImageJobs.countCrowd(set, "--thorough"));
    add("nuclei/thorough", ImageJobs.countCrowd(nuclei, "--thorough"));
  }

  private void fits() {
    add("fits/count", named(crowds, "cells|metal|neurons"), ImageJobs::fitCounter);
    add("fits/first", scenes, set -> ImageJobs.fitSegmenter(set, 0));
    add("fits/third", scenes, set -> ImageJobs.fitSegmenter(set, 2));
  }

  /**
   * The rest of {@code amr quality}. The methods of one gradient share it, so they run together.
   */
  private void paper() {
    add("paper/main", ImageJobs.quality(val.folder(), "^" + MAIN_METHODS));
    add("paper/presets", ImageJobs.quality(val.folder(), "^the (default.|open preset.)"));
    Path counts = data.resolve("reference/spectral-clusters.csv");
    for (String gradient : List.of("MMG", "Sobel", "SE", "OEF", "gPb")) {
      String methods = "^(?!" + MAIN_METHODS + ")" + gradient + "-";
      add("paper/" + gradient, ImageJobs.quality(val.folder(), methods, "--clusters-from", counts));
    }
  }

  private SceneSet set(String name) {
    return SceneSet.in(data.resolve("scenes").resolve(name));
  }

  private List<SceneSet> sets(String name) throws IOException {
    return SceneSet.allIn(data.resolve("scenes").resolve(name));
  }

  private static List<SceneSet> named(List<SceneSet> sets, String names) {
    return sets.stream().filter(set -> set.name().matches(names)).toList();
  }

  private void add(String name, Job job) {
    all.add(new Measurement(name, true, job));
  }

  private void add(String name, List<SceneSet> sets, Function<SceneSet, Job> job) {
    sets.forEach(set -> add(name + "/" + set.name(), job.apply(set)));
  }

  private void addOwn(String name, Job job) {
    all.add(new Measurement(name, false, job));
  }
}
