package io.amrcv.samples.cli.train;

import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.train.EdgeTrainer;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.samples.cli.options.ModelFiles;
import io.amrcv.samples.cli.terminal.Progress;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "train", description = "Train an edge model on images with true segmentations.")
public final class TrainCommand extends Subcommand {
  @Parameters(
      paramLabel = "DATA",
      description = "A folder in BSDS's layout, or a folder of images.")
  Path data;

  @Option(
      names = "--truth",
      paramLabel = "DIR",
      description = "The label images or MAT files (default: ID.labels.png beside each image).")
  @Nullable Path truth;

  @Option(
      names = "--split",
      description = "The split of BSDS's layout (default: ${DEFAULT-VALUE}).")
  String split = "train";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "The model to write, or a folder for model.amre (default: amr-out). A .yml or .yml.gz"
              + " name gives OpenCV's format.")
  Path output = UserPaths.of("amr-out");

  @Option(
      names = "--trees",
      paramLabel = "N",
      description = "Trees in the forest (default: ${DEFAULT-VALUE}).")
  int trees = 8;

  @Option(
      names = "--patches",
      paramLabel = "N",
      description = "Patches for each tree (default: ${DEFAULT-VALUE}).")
  int patches = 1_000_000;

  @Option(
      names = "--min-leaf",
      paramLabel = "N",
      description = "The fewest patches in a leaf (default: ${DEFAULT-VALUE}).")
  int minLeaf = 8;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The random seed (default: ${DEFAULT-VALUE}).")
  long seed = 1;

  @Option(names = "--oriented", description = "Train an oriented edge forest, for --gradient oef.")
  boolean oriented;

  @Override
  protected void run() throws IOException {
    Path file = ModelFiles.modelFile(output, oriented ? "model.amro" : "model.amre");
    terminal.require(
        !oriented || !ModelFiles.isOpenCv(file),
        "an oriented forest has no form in OpenCV's format; name it NAME.amro");
    Path checkpoints = UserPaths.child(ModelFiles.folderOf(file), UserPaths.name(file) + ".trees");
    EdgeTrainer.Builder settings =
        EdgeTrainer.builder()
            .trees(trees)
            .patches(patches)
            .minLeaf(minLeaf)
            .seed(seed)
            .oriented(oriented)
            .threads(terminal.threads)
            .checkpoints(checkpoints);
    terminal.checked(settings::build);
    terminal.start();
    LabelledPhotos photos =
        truth == null && Files.isDirectory(data.resolve("groundTruth"))
            ? LabelledPhotos.inBsds(data, split)
            : LabelledPhotos.of(data, truth == null ? data : truth);
    terminal.require(
        photos.photos().stream()
            .flatMap(
                photo ->
                    Stream.concat(
                        Stream.of(photo), photos.truths().files(UserPaths.stem(photo)).stream()))
            .noneMatch(input -> UserPaths.identity(input).equals(UserPaths.identity(file))),
        "the output would overwrite an input");
    ModelFiles.claim(file);
    OutputFiles.prepare(checkpoints);
    EdgeModel model;
    try (Progress progress = new Progress("train", 100L * trees)) {
      model =
          settings
              .progress(
                  share -> {
                    long hundredths = Math.round(100 * share * trees);
                    progress.reach(hundredths);
                    if (hundredths % 100 == 0 && !Progress.onTerminal()) {
                      terminal.note("tree " + hundredths / 100 + " of " + trees + " is done");
                    }
                  })
              .build()
              .train(photos.photos().stream().map(photos::example).toList());
    }
    ModelFiles.save(model, file, terminal);
  }
}
