package io.amrcv.samples.io;

import static java.util.Objects.requireNonNull;

import io.amrcv.opencv.MatScope;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** What OpenCV cannot decode: GIF, and a palette's indices. */
final class JdkDecoder {
  private JdkDecoder() {}

  static Mat colours(byte[] file, MatScope scope) throws IOException {
    BufferedImage picture = read(file);
    int width = picture.getWidth();
    Mat image = scope.own(new Mat(picture.getHeight(), width, CvType.CV_8UC4));
    ByteBuffer row = ByteBuffer.allocate(4 * width).order(ByteOrder.LITTLE_ENDIAN);
    for (int y = 0; y < image.rows(); y++) {
      row.asIntBuffer().put(picture.getRGB(0, y, width, 1, null, 0, width));
      image.put(y, 0, row.array());
    }
    return image;
  }

  static Mat indices(byte[] file, MatScope scope) throws IOException {
    BufferedImage picture = read(file);
    Mat indices = scope.own(new Mat(picture.getHeight(), picture.getWidth(), CvType.CV_32S));
    indices.put(
        0,
        0,
        picture
            .getRaster()
            .getSamples(0, 0, picture.getWidth(), picture.getHeight(), 0, (int[]) null));
    return indices;
  }

  private static BufferedImage read(byte[] file) throws IOException {
    try {
      return requireNonNull(
          ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(file))));
    } catch (IOException | RuntimeException e) {
      throw new IOException("the image is truncated or corrupt", e);
    }
  }
}
