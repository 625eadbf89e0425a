package io.amrcv.samples.cli.video;

import io.amrcv.io.Encoded;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.samples.io.EarlierOutputs;
import io.amrcv.samples.io.OutputFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Where the outputs of one video go, and which files of an earlier run they replace. */
final class VideoOutputs {
  static final String JSON = ".regions.jsonl";
  static final String CSV = ".regions.csv";
  static final String TRACKS = ".tracks.csv";
  static final String MOT = ".mot.txt";
  private static final List<String> ENDINGS =
      List.of(".overlay.avi", ".overlay.mp4", JSON, CSV, TRACKS, MOT);
  private static final Pattern LABEL_FILE = Pattern.compile("(\\d{6,9})\\.labels\\.(png|tiff)");

  /** Gives the files that were written bit by bit their names. */
  interface Commit {
    void run() throws IOException;
  }

  private final OutputFolder folder;
  private final OutputFolder.Owner owner;
  private final Predicate<Path> isRead;
  private final List<String> claimed = new ArrayList<>();
  private final BitSet pngFrames = new BitSet();
  private final BitSet tiffFrames = new BitSet();
  private @Nullable OutputFolder frames;

  /** Files that the run reads are never removed. */
  VideoOutputs(OutputFolder folder, String name, Predicate<Path> isRead) {
    this.folder = folder;
    this.isRead = isRead;
    owner = OutputFolder.Owner.of("video", name);
  }

  Path file(String ending) {
    return folder.file(owner.name() + ending);
  }

  /** Says that the run will write this file, and fails now if it must not. */
  void claim(String ending) throws IOException {
    folder.claim(owner.name() + ending);
    claimed.add(owner.name() + ending);
  }

  /** As {@link #claim}, for the labels of so many frames at most. */
  void claimFrames(long count) throws IOException {
    frames = new OutputFolder(file(""));
    for (String name : earlierFrames()) {
      if (name.endsWith(".png") && numberOf(name) < count) {
        frames.claim(name);
      }
    }
  }

  /** Does nothing unless the frames were claimed. */
  void writeFrame(long number, Mat labels) throws IOException {
    if (frames != null) {
      Encoded content = ImageWriter.labels(labels);
      String name = String.format(Locale.ROOT, "%06d.labels%s", number, content.extension());
      frames.claim(name);
      frames.write(name, content, owner);
      writtenLike(name).set((int) number);
    }
  }

  /** Has {@code commit} give the claimed files their names, and clears an earlier run away. */
  void finish(Commit commit) throws IOException {
    // A user may have saved a file of such a name during a long run.
    for (String name : claimed) {
      folder.claim(name);
    }
    commit.run();
    for (String name : claimed) {
      folder.wrote(name, owner);
    }
    Set<String> stale = folder.filesOf(owner);
    ENDINGS.forEach(ending -> stale.add(owner.name() + ending));
    stale.removeIf(name -> claimed.contains(name) || isRead.test(folder.file(name)));
    folder.remove(stale, owner::equals, file -> !EarlierOutputs.starts(file, "image,"));
    List<String> staleFrames =
        earlierFrames().stream()
            .filter(name -> !writtenLike(name).get(numberOf(name)))
            .filter(name -> !isRead.test(file("").resolve(name)))
            .toList();
    if (!staleFrames.isEmpty()) {
      new OutputFolder(file("")).remove(staleFrames, owner::equals, any -> true);
    }
  }

  private BitSet writtenLike(String name) {
    return name.endsWith(".png") ? pngFrames : tiffFrames;
  }

  private static int numberOf(String frame) {
    return Integer.parseInt(frame.substring(0, frame.indexOf('.')));
  }

  private List<String> earlierFrames() throws IOException {
    return Files.isDirectory(file(""))
        ? Folders.files(file("")).stream()
            .map(UserPaths::name)
            .filter(LABEL_FILE.asMatchPredicate())
            .toList()
        : List.of();
  }
}
