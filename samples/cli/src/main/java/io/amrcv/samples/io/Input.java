package io.amrcv.samples.io;

import java.io.IOException;
import java.nio.file.Path;

/**
 * One page of an input file.
 *
 * @param page counted from 0
 */
public record Input(Path file, int page, ImageSupplier firstPage) {
  /** Opens the file once for all of its pages. */
  public interface ImageSupplier {
    ImageReader get() throws IOException;
  }

  public static Input of(Path file) {
    return new Input(file, 0, () -> ImageReader.of(file));
  }

  public ImageReader open() throws IOException {
    return firstPage.get().page(page);
  }

  /** Returns the file's name for page 1, and otherwise such as {@code NAME.page2.tif}. */
  public static String name(Path file, int page) {
    String name = UserPaths.name(file);
    String stem = UserPaths.stem(file);
    return page == 0 ? name : stem + ".page" + (page + 1) + name.substring(stem.length());
  }

  /** Returns the path that this page would have as a file of its own. */
  public Path asFile() {
    return page == 0 ? file : UserPaths.child(file.resolveSibling("."), name(file, page));
  }
}
