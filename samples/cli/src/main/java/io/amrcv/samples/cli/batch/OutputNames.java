package io.amrcv.samples.cli.batch;

import io.amrcv.io.Encoded;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.samples.io.EarlierOutputs;
import io.amrcv.samples.io.OutputFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.opencv.core.Mat;

/**
 * Where the outputs of one page go. Each output is a list of endings, of which a run writes one.
 */
public record OutputNames(Plan plan, OutputFolder.Owner owner) {
  /** What the releases that kept no list wrote for a page. The first ending names the job. */
  private static final List<List<String>> EARLIER =
      List.of(
          List.of(
              ".labels.png",
              ".labels.tiff",
              ".labels.geo.tiff",
              ".labels.pgw",
              ".overlay.png",
              ".ucm.tiff",
              ".regions.csv",
              ".coco.json"),
          List.of(".gradient.tiff", ".orientation.tiff"));

  /** What the pages of a batch share: the files that it reads, and the names that it gives. */
  record Plan(OutputFolder folder, List<List<String>> outputs, Set<Path> read, Set<String> names) {}

  /**
   * Names the pages of every stack, so that no output overwrites another or any of the files that
   * are read. Commands whose first output is the same replace one another's results.
   */
  static List<OutputNames> of(
      OutputFolder folder, List<List<Path>> stacks, List<Path> read, List<List<String>> outputs) {
    Set<Path> inputs = read.stream().map(UserPaths::identity).collect(Collectors.toSet());
    Predicate<String> isFree =
        name ->
            Stream.concat(outputs.stream().flatMap(List::stream), Stream.of(".labels.geo.tiff"))
                .map(ending -> UserPaths.identity(folder.file(name + ending)))
                .noneMatch(inputs::contains);
    List<String> names =
        OutputFiles.distinctNames(
            stacks.stream().flatMap(List::stream).map(UserPaths::name).toList(), isFree);
    Plan plan = new Plan(folder, outputs, inputs, Set.copyOf(names));
    List<OutputNames> pages = new ArrayList<>();
    for (List<Path> stack : stacks) {
      String first = names.get(pages.size());
      for (String name : names.subList(pages.size(), pages.size() + stack.size())) {
        pages.add(
            new OutputNames(plan, new OutputFolder.Owner(outputs.get(0).get(0), name, first)));
      }
    }
    return pages;
  }

  Path file(String ending) {
    return plan.folder.file(owner.name() + ending);
  }

  boolean areNewerThan(Path input) {
    return plan.outputs.stream()
        .allMatch(endings -> endings.stream().anyMatch(ending -> isNewer(file(ending), input)));
  }

  private static boolean isNewer(Path output, Path input) {
    try {
      return Files.isRegularFile(output)
          && Files.getLastModifiedTime(output).compareTo(Files.getLastModifiedTime(input)) >= 0;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Takes the contents by their endings, less the extension, and returns the files. It writes none
   * if a file that is not ours is in the way.
   */
  List<Path> write(Map<String, Encoded> contents) throws IOException {
    Map<String, Encoded> files = new LinkedHashMap<>();
    for (var content : new TreeMap<>(contents).descendingMap().entrySet()) {
      String name = owner.name() + content.getKey() + content.getValue().extension();
      plan.folder.claim(name);
      files.put(name, content.getValue());
    }
    // What an earlier run left would pass for this run's. A video of this name has a table too.
    Set<String> stale = candidates(owner);
    stale.removeAll(files.keySet());
    plan.folder.remove(
        stale,
        earlier -> earlier.job().equals(owner.job()) && earlier.name().equals(owner.name()),
        file -> !EarlierOutputs.starts(file, "frame,"));
    List<Path> written = new ArrayList<>();
    for (var file : files.entrySet()) {
      plan.folder.write(file.getKey(), file.getValue(), owner);
      written.add(0, plan.folder.file(file.getKey()));
    }
    return written;
  }

  /** For a first page: removes the pages that a longer stack of this name has left. */
  void removeFurtherPages(Path input, int pageCount) throws IOException {
    for (OutputFolder.Owner page : plan.folder.furtherPagesOf(owner)) {
      if (!plan.names.contains(page.name())) {
        plan.folder.remove(candidates(page), page::equals, any -> false);
      }
    }
    for (int number = pageCount; ; number++) {
      Path asFile = UserPaths.ofPage(input, number);
      String name = owner.name() + ".page" + (number + 1);
      Set<String> files = candidates(new OutputFolder.Owner(owner.job(), name, owner.name()));
      if (files.isEmpty()) {
        return;
      }
      // Earlier releases did not note whether these came from a page, or from a file of this name.
      if (!plan.names.contains(name) && !hasNamesake(asFile)) {
        plan.folder.remove(files, any -> false, file -> !ImageWriter.isSealed(file));
      }
    }
  }

  private static boolean hasNamesake(Path file) throws IOException {
    return Folders.files(file.resolveSibling(".")).stream()
        .anyMatch(other -> UserPaths.stem(other).equals(UserPaths.stem(file)));
  }

  /**
   * Returns the names that this job's outputs for a page may have, less the files that are read.
   */
  private Set<String> candidates(OutputFolder.Owner page) {
    Set<String> names = plan.folder.filesOf(page);
    Stream.concat(
            plan.outputs.stream(), EARLIER.stream().filter(endings -> endings.contains(page.job())))
        .flatMap(List::stream)
        .forEach(ending -> names.add(page.name() + ending));
    names.removeIf(
        name ->
            !plan.folder.exists(name)
                || plan.read.contains(UserPaths.identity(plan.folder.file(name))));
    return names;
  }

  /** Returns what puts the labels of a GeoTIFF on the map, as {@link #write} takes it. */
  public static Map<String, Encoded> mapFiles(ImageReader image, Mat labels) throws IOException {
    Map<String, Encoded> files = new HashMap<>();
    image.geoTiff(labels).ifPresent(file -> files.put(".labels.geo", file));
    // The key differs from that of the labels, whose extension is chosen later.
    image.worldFile().ifPresent(file -> files.put(".labels.", new Encoded("pgw", file.bytes())));
    return files;
  }
}
