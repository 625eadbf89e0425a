package io.amrcv.io.images.internal;

import io.amrcv.io.internal.JdkDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageReadParam;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.opencv.core.Mat;

/** Refuses a JPEG whose data runs out before its end mark, where OpenCV makes up the rest. */
final class JpegCheck {
  private JpegCheck() {}

  static void requireWhole(byte[] file, Mat image, ImageHeader header) throws IOException {
    // The JDK's decoder tells, but is slow. What OpenCV makes up of a one-scan file is a middle
    // grey, or half of that where black is a fourth ink.
    double[] corner = image.get(image.rows() - 1, image.cols() - 1);
    boolean isGrey = Arrays.stream(corner).distinct().count() == 1;
    boolean mayBeMadeUp = Math.abs(corner[0] - 128) <= 2 || Math.abs(corner[0] - 64) <= 2;
    // After a restart marker the picture goes on, so the gap can lie anywhere.
    if ((header.progressive || (isGrey && (mayBeMadeUp || header.restarts))) && runsOut(file)) {
      throw new IOException(
          "the JPEG file is truncated or corrupt: part of the picture is missing");
    }
  }

  private static boolean runsOut(byte[] file) {
    var reader = JdkDecoder.reader("jpeg");
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
      reader.setInput(in, true, true);
      ImageReadParam sparsely = reader.getDefaultReadParam();
      sparsely.setSourceSubsampling(64, 1, 0, 0);
      reader.readRaster(0, sparsely);
    } catch (IOException | RuntimeException e) {
      // It knows fewer kinds of JPEG than OpenCV, so its failure says nothing of the file.
    } finally {
      reader.dispose();
    }
    return warnings.stream()
        .anyMatch(warning -> warning.matches(".*(premature end of data|instead of RST).*"));
  }
}
