package io.amrcv.opencv;

import java.lang.reflect.InvocationTargetException;
import org.opencv.core.Core;

/**
 * Loads OpenCV's native library. No operator does so unasked, since a host may bring its own.
 *
 * <pre>{@code
 * OpenCv.load();
 * }</pre>
 */
public final class OpenCv {
  private OpenCv() {}

  /**
   * Does nothing if OpenCV is loaded. Otherwise loads the library inside org.openpnp:opencv, or
   * failing that the one on {@code java.library.path}.
   *
   * @throws IllegalStateException if neither loads; the message says why and what to do
   */
  public static synchronized void load() {
    if (isLoaded()) {
      return;
    }
    Throwable failure;
    try {
      // By name, because a host with its own OpenCV leaves this class out.
      Class.forName("nu.pattern.OpenCV").getMethod("loadLocally").invoke(null);
      return;
    } catch (InvocationTargetException
        | ClassNotFoundException
        | NoSuchMethodException
        | IllegalAccessException
        | LinkageError e) {
      failure = e;
    }
    try {
      System.loadLibrary(Core.NATIVE_LIBRARY_NAME);
    } catch (UnsatisfiedLinkError e) {
      failure.addSuppressed(e);
      throw new IllegalStateException(explain(failure), failure);
    }
  }

  private static boolean isLoaded() {
    try {
      return Core.getTickFrequency() > 0;
    } catch (UnsatisfiedLinkError e) {
      return false;
    }
  }

  private static String explain(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String ownBuild =
        "install OpenCV's Java library ("
            + Core.NATIVE_LIBRARY_NAME
            + ") and name its folder with -Djava.library.path=FOLDER";
    if (root instanceof ClassNotFoundException) {
      return "OpenCV's native library is not loaded: add org.openpnp:opencv, or " + ownBuild;
    }
    if (root instanceof UnsupportedOperationException) {
      return "OpenCV's native library is not bundled for "
          + System.getProperty("os.name")
          + " on "
          + System.getProperty("os.arch")
          + ": "
          + ownBuild;
    }
    return "OpenCV's native library could not be unpacked and loaded in the temp folder "
        + System.getProperty("java.io.tmpdir")
        + " ("
        + root.getMessage()
        + "): name a writable folder that allows execution with -Djava.io.tmpdir=FOLDER, or "
        + ownBuild;
  }
}
