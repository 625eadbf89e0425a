package io.amrcv.samples.cli.options;

import io.amrcv.edges.EdgeModel;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.EarlierOutputs;
import io.amrcv.samples.io.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the commands that make a model write it, and what they may replace. */
public final class ModelFiles {
  private ModelFiles() {}

  /** Returns whether a file is of the format of ours that has this mark, such as "AMRE". */
  public static boolean isMarked(Path file, String mark) {
    return EarlierOutputs.starts(file, "." + mark);
  }

  /** A name without an extension is a folder. */
  public static Path modelFile(Path output, String usualName) {
    return Files.isDirectory(output) || UserPaths.extension(output).isEmpty()
        ? UserPaths.child(output, usualName)
        : output;
  }

  /** Refuses to replace anything but a model that we wrote. */
  public static void claim(Path file) throws IOException {
    if (Files.exists(file) && !isMarked(file, "AMR[EO]") && !EarlierOutputs.isOpenCvModel(file)) {
      throw new IOException(
          UserPaths.text(file) + " exists and is no model that amr wrote; choose another name");
    }
  }

  public static Path folderOf(Path file) {
    return file.getParent() == null ? Path.of(".") : file.getParent();
  }

  public static boolean isOpenCv(Path file) {
    return UserPaths.name(file).matches("(?is).*\\.ya?ml(\\.gz)?");
  }

  public static void save(EdgeModel model, Path file, Terminal terminal) throws IOException {
    OutputFiles.prepare(folderOf(file));
    if (isOpenCv(file)) {
      model.writeOpenCv(file);
    } else {
      model.write(file);
    }
    terminal.result(
        new Json()
            .put("output", UserPaths.text(file))
            .put("trees", model.treeCount())
            .put("nodes", model.nodeCount())
            .put("bytes", Files.size(file)),
        "%s: %s trees, %s nodes, %s bytes"
            .formatted(
                UserPaths.text(file), model.treeCount(), model.nodeCount(), Files.size(file)));
  }
}
