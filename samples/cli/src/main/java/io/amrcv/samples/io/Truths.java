package io.amrcv.samples.io;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.opencv.core.Mat;

/**
 * A folder of true segmentations: {@code ID.mat}, {@code ID.png}, {@code ID.labels.png}, or several
 * as {@code ID.1.png} or {@code ID_1.png}.
 */
public final class Truths {
  private final Map<String, List<Path>> filesOfId = new LinkedHashMap<>();

  /**
   * Takes the ids that are sought, since only they tell whether {@code a_1} is an image or a truth
   * of {@code a}.
   */
  public Truths(Path folder, Set<String> sought) throws IOException {
    Folders.byId(Folders.imagesAndMats(folder), "\\.labels|\\.truth")
        .forEach(
            (id, files) -> {
              String shorter = id.replaceFirst("[._-]\\d+$", "");
              if (!id.endsWith(".overlay")) {
                filesOfId
                    .computeIfAbsent(
                        !sought.contains(id) && sought.contains(shorter) ? shorter : id,
                        unseen -> new ArrayList<>())
                    .addAll(files);
              }
            });
    // Where truths lie among their photos, the photos are not truths.
    filesOfId.replaceAll(
        (id, files) -> {
          List<Path> marked =
              files.stream()
                  .filter(file -> MatFiles.isMat(file) || !UserPaths.stem(file).equals(id))
                  .toList();
          return marked.isEmpty() ? files : marked;
        });
  }

  public Set<String> ids() {
    return filesOfId.keySet();
  }

  public List<Path> files(String id) {
    return filesOfId.getOrDefault(id, List.of());
  }

  public List<Mat> read(String id, MatScope scope) throws IOException {
    if (files(id).isEmpty()) {
      throw new IOException("it has no truth, such as " + id + ".mat or " + id + ".png");
    }
    List<Mat> truths = new ArrayList<>();
    for (Path file : files(id)) {
      try {
        truths.addAll(
            MatFiles.isMat(file)
                ? MatFiles.truths(file, scope)
                : List.of(ImageReader.of(file).labels(scope)));
      } catch (IOException e) {
        throw new IOException(UserPaths.text(file) + ": " + WholeFile.reason(e), e);
      }
    }
    return truths;
  }
}
