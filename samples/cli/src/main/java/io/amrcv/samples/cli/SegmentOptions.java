package io.amrcv.samples.cli;

import io.amrcv.samples.io.ClusterTable;
import io.amrcv.samples.io.GradientFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

  @Option(
      names = "--gradient-dir",
      paramLabel = "DIR",
      description = "Ready-made gradients, as NAME.* or NAME.gradient.*: images or MAT files.")
  @Nullable Path gradientFolder;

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

  @Option(
      names = "--measure",
      description = "With --json, list each region's area, box, centroid and mean colour.")
  boolean measure;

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
    terminal.require(!measure || terminal.json, "--measure needs --json");
    if (gradientFolder == null) {
      pipeline.gradient.prepare(terminal);
    }
    terminal.start();
  }

  void segment(Terminal terminal, List<Path> inputs) throws IOException {
    GradientFolder gradients = gradientFolder == null ? null : new GradientFolder(gradientFolder);
    ClusterTable table = clusterFile == null ? null : new ClusterTable(clusterFile);
    List<List<String>> outputs = new ArrayList<>(List.of(LABELS, List.of(".overlay.png")));
    if (hierarchy) {
      outputs.add(List.of(".ucm.tiff"));
    }
    batch.run(
        terminal,
        inputs,
        outputs,
        input -> gradients == null ? List.of() : gradients.candidates(input),
        threads -> new SegmentWorker(this, gradients, table, threads));
  }
}
