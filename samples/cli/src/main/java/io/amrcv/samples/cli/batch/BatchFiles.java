package io.amrcv.samples.cli.batch;

import io.amrcv.amr.CountRange;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.io.exports.Thumbnail;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The outputs that cover a whole batch, such as {@code all.regions.csv}. They are made from the
 * pages' own files, so that they also cover the pages that were skipped.
 */
public final class BatchFiles {
  /** Writes some of these outputs, once every page is through. */
  public interface Collector {
    void finish(BatchFiles batch);
  }

  /** A page that has its outputs, from this run or an earlier one. */
  record Page(
      Path image,
      OutputNames outputs,
      List<Warning> warnings,
      Optional<Thumbnail> thumbnail,
      Optional<CountRange> range) {}

  /** The pages that did not fail, in order, by their images' names, or paths where names repeat. */
  final Map<String, Page> pages = new LinkedHashMap<>();

  /** Why each of the other pages failed, by its path. */
  final Map<String, String> failures = new LinkedHashMap<>();

  /** Whether a folder or several pages were given. One image needs no second copy of its table. */
  final boolean many;

  private final Terminal terminal;
  private final OutputNames.Plan plan;
  private final OutputFolder.Owner owner;
  private final Set<String> written = new HashSet<>();

  /** Takes at least one page. */
  BatchFiles(Terminal terminal, List<Page> done, boolean many) {
    this.terminal = terminal;
    this.many = many;
    plan = done.get(0).outputs.plan();
    Function<Page, String> name = page -> UserPaths.name(page.image);
    Map<String, Long> uses =
        done.stream().collect(Collectors.groupingBy(name, Collectors.counting()));
    for (Page page : done) {
      boolean shared = uses.getOrDefault(name.apply(page), 0L) > 1;
      pages.put(shared ? UserPaths.text(page.image) : name.apply(page), page);
    }
    // An image that is called "all" keeps its own outputs.
    Set<String> taken = plan.names().stream().map(UserPaths::folded).collect(Collectors.toSet());
    String free = "all";
    for (int number = 2; taken.contains(free); number++) {
      free = "all-" + number;
    }
    OutputFolder.Owner first = done.get(0).outputs.owner();
    boolean oneFile =
        done.stream().allMatch(page -> page.outputs.owner().stack().equals(first.stack()));
    owner = new OutputFolder.Owner("batch" + first.job(), free, oneFile ? first.stack() : free);
  }

  /** Returns each page's output with this ending, by the keys of {@link #pages}. */
  Map<String, Path> ofPages(String ending) {
    Map<String, Path> files = new LinkedHashMap<>();
    pages.forEach((name, page) -> files.put(name, page.outputs.file(ending)));
    return files;
  }

  /** Writes the batch's file with this ending, or reports why it cannot. */
  void write(String ending, OutputFiles.Content content) {
    String name = owner.name() + ending;
    Path file = plan.folder().file(name);
    try {
      if (plan.read().contains(UserPaths.identity(file))) {
        throw new IOException(
            UserPaths.text(file) + " is an input of this run; choose another folder with -o");
      }
      plan.folder().claim(name);
      OutputFiles.write(file, content);
      plan.folder().wrote(name, owner);
      written.add(name);
    } catch (IOException e) {
      terminal.failure("", e);
    }
  }

  /**
   * What an earlier batch wrote, and this one did not, would pass for this one's. A lone image
   * removes only what covered nothing but its own file.
   */
  void removeStale() throws IOException {
    Set<String> stale = plan.folder().filesOf(owner);
    stale.removeAll(written);
    stale.removeIf(name -> plan.read().contains(UserPaths.identity(plan.folder().file(name))));
    plan.folder()
        .remove(
            stale,
            earlier -> many ? earlier.job().equals(owner.job()) : earlier.equals(owner),
            unlisted -> false);
  }
}
