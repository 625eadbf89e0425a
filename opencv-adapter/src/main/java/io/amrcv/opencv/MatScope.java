package io.amrcv.opencv;

import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Mat;

/**
 * Releases a group of Mats together. The garbage collector does not see a Mat's pixels, so it frees
 * them late or never. A scope serves one thread.
 *
 * <pre>{@code
 * try (MatScope scope = new MatScope()) {
 *   Mat grey = scope.newMat();
 *   Imgproc.cvtColor(image, grey, Imgproc.COLOR_BGR2GRAY);
 * }
 * }</pre>
 */
public final class MatScope implements AutoCloseable {
  private final List<Mat> owned = new ArrayList<>();

  /** Starts an empty scope. */
  public MatScope() {}

  /** Returns an empty Mat that this scope will release. */
  public Mat newMat() {
    return own(new Mat());
  }

  /** Returns {@code mat}, which this scope will release. */
  public <M extends Mat> M own(M mat) {
    owned.add(Checks.present("mat", mat));
    return mat;
  }

  /** Releases every Mat so far. The scope can then take more. */
  @Override
  public void close() {
    owned.forEach(Mat::release);
    owned.clear();
  }
}
