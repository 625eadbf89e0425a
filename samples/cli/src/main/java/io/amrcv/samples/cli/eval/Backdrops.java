package io.amrcv.samples.cli.eval;

import io.amrcv.io.MapPosition;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.truths.Backdrop;
import io.amrcv.io.truths.Truths;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/**
 * Finds the photos of the results that {@code eval} scores, so that it reads truths as fit does.
 */
final class Backdrops {
  /** Where data sets keep their photos, from the folder of their truths. */
  private static final List<String> NEAR =
      List.of(".", "images", "../images", "../images/default", "../JPEGImages");

  private final Map<String, List<Path>> photosOfId = new HashMap<>();
  private final Truths truths;
  private final boolean named;

  Backdrops(@Nullable Path images, Path truthFolder, Truths truths) throws IOException {
    this.truths = truths;
    named = images != null;
    if (images != null) {
      addAll(images);
      return;
    }
    Path folder = Files.isDirectory(truthFolder) ? truthFolder : truthFolder.resolveSibling(".");
    for (String near : NEAR) {
      if (Files.isDirectory(folder.resolve(near)) && Files.isReadable(folder.resolve(near))) {
        addAll(folder.resolve(near));
      }
    }
  }

  private void addAll(Path folder) throws IOException {
    for (Path file : Folders.images(folder)) {
      photosOfId.computeIfAbsent(UserPaths.stem(file), unseen -> new ArrayList<>()).add(file);
    }
  }

  /** Takes a result's file and its content: labels, or a contour map of twice the size. */
  Backdrop of(String id, Path file, Mat result, boolean contourMap, MatScope scope)
      throws IOException {
    int rows = contourMap ? result.rows() / 2 : result.rows();
    int columns = contourMap ? result.cols() / 2 : result.cols();
    Size size = new Size(columns, rows);
    List<Path> own = truths.files(id).stream().map(UserPaths::identity).toList();
    for (Path path : photosOfId.getOrDefault(id, List.of())) {
      try {
        if (!own.contains(UserPaths.identity(path))) {
          ImageReader photo = ImageReader.of(path);
          if (photo.orientation() == 1 || photo.photo(scope).size().equals(size)) {
            return Backdrop.of(photo, size);
          }
        }
      } catch (IOException e) {
        // A file that was merely found nearby must not fail the score.
        if (named) {
          throw new IOException(UserPaths.text(path) + ": " + UserPaths.reason(e), e);
        }
      }
    }
    if (named) {
      throw new IOException("--images has no photo named " + id + " of its size");
    }
    Backdrop alone = contourMap ? Backdrop.of(size) : Backdrop.ofLabels(result);
    return mapBeside(id, file).map(alone::onMap).orElse(alone);
  }

  /** The labels of a GeoTIFF come with a copy that keeps its position. */
  private static Optional<MapPosition> mapBeside(String id, Path result) throws IOException {
    Path copy = UserPaths.child(result.resolveSibling("."), id + ".labels.geo.tiff");
    return Files.isRegularFile(copy) ? ImageReader.of(copy).mapPosition() : Optional.empty();
  }
}
