package io.amrcv.samples.cli.segment;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.BatchOptions;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.options.CaptureOptions;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.options.Overlay;
import io.amrcv.samples.cli.options.OverlayOptions;
import io.amrcv.samples.cli.options.PipelineOptions;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.cli.options.SaveOption;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.ClusterTable;
import io.amrcv.samples.io.GradientFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code segment} and {@code demo} share. */
public final class SegmentOptions {
  @Mixin public BatchOptions batch;
  @Mixin PipelineOptions flags;
  @Mixin SaveOption saving;
  @Mixin CaptureOptions capture;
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

  @Mixin OverlayOptions overlay;

  @Option(
      names = "--hierarchy",
      description =
          "Also write NAME.ucm.tiff: every level of merging, or with --group none AMR's scales.")
  boolean hierarchy;

  /** Settled by {@link #start}. */
  Pipeline pipeline = Pipeline.defaults();

  public void start(Terminal terminal) throws IOException {
    pipeline = flags.read(terminal);
    terminal.require(
        clusterFile == null
            || (pipeline.value("group").equals("spectral")
                && !pipeline.settings().containsKey("clusters")),
        "--clusters-from needs --group spectral, without --clusters");
    terminal.require(
        !hierarchy
            || pipeline.value("group").equals("merge")
            || (pipeline.value("group").equals("none") && pipeline.value("filter").equals("amr")),
        "--hierarchy needs --group merge, or --group none with --filter amr");
    terminal.require(
        saving.file == null || (gradientFolder == null && clusterFile == null),
        "a pipeline file cannot hold --gradient-dir or --clusters-from, which belong to the"
            + " inputs");
    terminal.require(!regions.outlines || terminal.json, "--outlines needs --json");
    if (regions.measure && !terminal.json && regions.formats.isEmpty()) {
      regions.formats.add(RegionOptions.Format.CSV);
    }
    terminal.require(
        gradientScale == null
            || (gradientFolder != null && gradientScale > 0 && Double.isFinite(gradientScale)),
        "--gradient-scale needs --gradient-dir, and a finite value above 0");
    saving.save(terminal, pipeline);
    terminal.start();
  }

  public void segment(Terminal terminal, List<Path> inputs) throws IOException {
    GradientFolder gradients =
        gradientFolder == null ? null : new GradientFolder(gradientFolder, gradientScale);
    ClusterTable table = clusterFile == null ? null : new ClusterTable(clusterFile);
    Captures captures = capture.open(terminal, pipeline, flags);
    LabelOutputs files =
        new LabelOutputs(pipeline, regions, overlay.read(terminal, Overlay.BOUNDARIES), captures);
    List<List<String>> outputs = files.endings();
    if (hierarchy) {
      outputs.add(List.of(".ucm.tiff"));
    }
    batch.notAnInput = captures::isCompanion;
    new Batch(terminal, batch)
        .collecting(files::join)
        .run(
            inputs,
            outputs,
            input ->
                Stream.concat(
                        captures.companionsOf(input).stream(),
                        gradients == null ? Stream.empty() : gradients.candidates(input).stream())
                    .toList(),
            threads -> new SegmentWorker(this, files, gradients, table, threads));
  }
}
