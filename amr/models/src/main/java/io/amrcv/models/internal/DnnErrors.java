package io.amrcv.models.internal;

import org.opencv.core.CvException;

/** Shortens the errors of OpenCV's dnn module, which nest and quote its source. */
public final class DnnErrors {
  private DnnErrors() {}

  public static String reason(CvException e) {
    return String.valueOf(e.getMessage())
        .replaceAll("(?s).*error: ", "")
        .replaceAll("[\\s>]+", " ")
        .trim();
  }
}
