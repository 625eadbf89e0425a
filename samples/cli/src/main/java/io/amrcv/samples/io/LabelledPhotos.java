package io.amrcv.samples.io;

import io.amrcv.edges.train.TrainingImage;
import io.amrcv.opencv.internal.Checks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.opencv.core.Mat;

/** Photos with their truths: a split of BSDS's layout, or any folder of images. */
public record LabelledPhotos(List<Path> photos, Truths truths) {
  public static LabelledPhotos inBsds(Path root, String split) throws IOException {
    return of(root.resolve("images").resolve(split), root.resolve("groundTruth").resolve(split));
  }

  /** The folders may be one, with the truths named {@code ID.labels.png} or {@code ID.mat}. */
  public static LabelledPhotos of(Path images, Path truthFolder) throws IOException {
    List<Path> photos =
        Folders.images(images).stream()
            .filter(file -> !UserPaths.stem(file).matches("(?i).*\\.(labels|truth|overlay)"))
            .toList();
    if (photos.isEmpty()) {
      throw new IOException(UserPaths.text(images) + " holds no images");
    }
    Truths truths =
        new Truths(
            truthFolder, photos.stream().map(UserPaths::stem).collect(Collectors.toSet()), photos);
    for (Path photo : photos) {
      if (truths.files(UserPaths.stem(photo)).isEmpty()) {
        throw new IOException(
            UserPaths.text(photo)
                + " has no truth in "
                + UserPaths.text(truthFolder)
                + ", such as "
                + UserPaths.stem(photo)
                + ".labels.png");
      }
    }
    return new LabelledPhotos(photos, truths);
  }

  /** Errors name the photo. */
  public TrainingImage example(Path photo) {
    return (scope, image) -> {
      try {
        ImageReader.of(photo).photo(scope).copyTo(image);
        Checks.finite("the image", image);
        List<Mat> labels = truths.read(UserPaths.stem(photo), scope);
        labels.forEach(truth -> Checks.sameSize("its truth", truth, "the image", image));
        return labels;
      } catch (IOException | IllegalArgumentException e) {
        throw new IOException(UserPaths.text(photo) + ": " + e.getMessage(), e);
      }
    };
  }
}
