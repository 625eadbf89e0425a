package io.amrcv.samples.video;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/** H.264 through ffmpeg. Players need even sides, so an odd one gains a pixel. */
final class Mp4Encoder implements VideoEncoder {
  /**
   * How ffmpeg ends when Ctrl-C reaches it, as it does without setsid. It has then finished the
   * file.
   */
  private static final int INTERRUPTED = 255;

  private final PlainName name;
  private final Ffmpeg encoder;
  private final byte[] pixels;

  Mp4Encoder(Path file, Size size, FrameRate rate) throws IOException {
    pixels = new byte[3 * (int) size.area()];
    name = new PlainName(file);
    try {
      encoder =
          Ffmpeg.start(
              "ffmpeg",
              "-f",
              "rawvideo",
              "-pix_fmt",
              "bgr24",
              "-s",
              size.toString(),
              "-framerate",
              rate.frames() + "/" + rate.seconds(),
              "-i",
              "pipe:0",
              "-vf",
              "pad=ceil(iw/2)*2:ceil(ih/2)*2",
              "-c:v",
              "libx264",
              "-threads",
              "1",
              "-preset",
              "ultrafast",
              "-pix_fmt",
              "yuv420p",
              "-f",
              "mp4",
              "-y",
              "file:" + name.text);
    } catch (IOException e) {
      name.close();
      throw e;
    }
  }

  @Override
  public void write(Mat picture) throws IOException {
    picture.get(0, 0, pixels);
    try {
      encoder.process.getOutputStream().write(pixels);
    } catch (IOException e) {
      check();
    }
  }

  @Override
  public void finish() throws IOException {
    try {
      encoder.process.getOutputStream().close();
    } catch (IOException e) {
      // It has ended already, and its exit code tells why.
    }
    check();
  }

  private void check() throws IOException {
    Optional<String> complaint = encoder.complaint();
    if (complaint.isPresent() && encoder.process.exitValue() != INTERRUPTED) {
      throw new IOException("ffmpeg failed: " + complaint.get());
    }
  }

  @Override
  public void close() {
    encoder.close();
    name.close();
  }
}
