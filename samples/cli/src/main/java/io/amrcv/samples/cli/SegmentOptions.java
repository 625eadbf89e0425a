package io.amrcv.samples.cli;

import io.amrcv.samples.io.ClusterTable;
import io.amrcv.samples.io.GradientFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code segment} and {@code demo} share. */
final class SegmentOptions {
  static final List<String> LABELS = List.of(".labels.png", ".labels.tiff");

  enum Overlay {
    BOUNDARIES,
    TINT,
    MEAN,
    LABELS
  }

  @Mixin Batch batch;
  @Mixin PipelineOptions pipeline;
  @Mixin MaskOptions masks;
  @Mixin RegionOptions regions;

  @Option(
      names = "--gradient-dir",
      paramLabel = "DIR",
      description = "Ready-made gradients, as NAME.* or NAME.gradient.*: images or MAT files.")
  @Nullable Path gradientFolder;

  @Option(
      names = "--gradient-scale",
      paramLabel = "V",
      description = "The value of a certain edge in the ready-made gradients (default: guessed).")
  @Nullable Double gradientScale;

  @Option(
      names = "--clusters-from",
      paramLabel = "CSV",
      description = "For spectral: a table with the columns image and clusters.")
  @Nullable Path clusterFile;

  @Option(
      names = "--overlay",
      paramLabel = "STYLE",
      description = "boundaries (default), tint, mean or labels.")
  Overlay overlay = Overlay.BOUNDARIES;

  @Option(
      names = "--hierarchy",
      description =
          "Also write NAME.ucm.tiff: every level of merging, or with --group none AMR's scales.")
  boolean hierarchy;

  void start(Terminal terminal) {
    pipeline.check(terminal);
    terminal.require(
        clusterFile == null
            || (pipeline.group == PipelineOptions.Group.SPECTRAL && pipeline.clusters == null),
        "--clusters-from needs --group spectral, without --clusters");
    terminal.require(
        !hierarchy
            || pipeline.group == PipelineOptions.Group.MERGE
            || (pipeline.group == PipelineOptions.Group.NONE
                && pipeline.filter.filter == AmrOptions.Filter.AMR),
        "--hierarchy needs --group merge, or --group none with --filter amr");
    terminal.require(!regions.outlines || terminal.json, "--outlines needs --json");
    if (regions.measure && !terminal.json && regions.formats.isEmpty()) {
      regions.formats.add(RegionOptions.Format.CSV);
    }
    terminal.require(
        gradientScale == null
            || (gradientFolder != null && gradientScale > 0 && Double.isFinite(gradientScale)),
        "--gradient-scale needs --gradient-dir, and a finite value above 0");
    if (gradientFolder == null) {
      pipeline.gradient.prepare(terminal);
    }
    terminal.start();
  }

  void segment(Terminal terminal, List<Path> inputs) throws IOException {
    GradientFolder gradients =
        gradientFolder == null ? null : new GradientFolder(gradientFolder, gradientScale);
    ClusterTable table = clusterFile == null ? null : new ClusterTable(clusterFile);
    List<List<String>> outputs = new ArrayList<>(List.of(LABELS, List.of(".overlay.png")));
    if (hierarchy) {
      outputs.add(List.of(".ucm.tiff"));
    }
    if (regions.formats.contains(RegionOptions.Format.CSV)) {
      outputs.add(List.of(".regions.csv"));
    }
    if (regions.formats.contains(RegionOptions.Format.COCO)) {
      outputs.add(List.of(".coco.json"));
    }
    masks.prepare();
    batch.notAnInput = masks::isMask;
    batch.run(
        terminal,
        inputs,
        outputs,
        input ->
            Stream.concat(
                    masks.candidates(input).stream(),
                    gradients == null ? Stream.empty() : gradients.candidates(input).stream())
                .toList(),
        threads -> new SegmentWorker(this, gradients, table, threads));
  }
}
