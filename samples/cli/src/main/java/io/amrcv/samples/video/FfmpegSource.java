package io.amrcv.samples.video;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Grow;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Frames that ffmpeg decodes and turns upright. They arrive as PPM, so each states its own size.
 */
public final class FfmpegSource implements FrameSource {
  private final PlainName name;
  private final Ffmpeg decoder;
  private final InputStream frames;
  private final Properties facts = new Properties();
  private final boolean cutShort;
  private byte[] pixels = {};

  FfmpegSource(Path file, boolean cutShort) throws IOException {
    this.cutShort = cutShort;
    name = new PlainName(file);
    String input = "file:" + name.text;
    try (Ffmpeg probe =
        new Ffmpeg(
            "ffprobe",
            "-protocol_whitelist",
            "file",
            "-select_streams",
            "V:0",
            "-show_entries",
            "stream=avg_frame_rate,r_frame_rate,nb_frames",
            "-of",
            "default=noprint_wrappers=1",
            input)) {
      facts.load(probe.process.getInputStream());
      if (facts.isEmpty()) {
        throw new IOException(
            "not a video, or truncated before its index: "
                + probe.complaint().orElse("it has no picture"));
      }
      decoder =
          new Ffmpeg(
              "ffmpeg",
              "-nostdin",
              "-protocol_whitelist",
              "file",
              "-i",
              input,
              "-map",
              "0:V:0",
              "-vsync",
              "passthrough",
              "-vf",
              "setpts=N/FRAME_RATE/TB",
              "-pix_fmt",
              "rgb24",
              "-c:v",
              "ppm",
              "-f",
              "image2pipe",
              "pipe:1");
    } catch (IOException e) {
      name.close();
      throw e;
    }
    frames = decoder.process.getInputStream();
  }

  @Override
  public boolean read(Mat frame) throws IOException {
    if (word().equals("P6")) {
      int width = Integer.parseInt(word());
      int height = Integer.parseInt(word());
      word();
      Checks.that(
          (long) width * height <= Checks.MAX_PIXELS,
          "a frame is %sx%s; the limit is 268 megapixels",
          width,
          height);
      pixels = Grow.bytes(pixels, 3 * width * height);
      if (frames.readNBytes(pixels, 0, 3 * width * height) == 3 * width * height) {
        frame.create(height, width, CvType.CV_8UC3);
        frame.put(0, 0, pixels);
        Imgproc.cvtColor(frame, frame, Imgproc.COLOR_RGB2BGR);
        return true;
      }
    }
    Optional<String> complaint = decoder.complaint();
    if (cutShort || complaint.isPresent()) {
      throw new IOException(
          "the video is truncated or corrupt"
              + complaint.map(text -> " (" + text + ")").orElse(""));
    }
    return false;
  }

  private String word() throws IOException {
    StringBuilder word = new StringBuilder();
    for (int c = frames.read(); c > ' '; c = frames.read()) {
      word.append((char) c);
    }
    return word.toString();
  }

  @Override
  public FrameRate rate() {
    return Stream.of("avg_frame_rate", "r_frame_rate")
        .map(key -> facts.getProperty(key, ""))
        .filter(text -> text.matches("[1-9]\\d{0,8}/[1-9]\\d{0,8}"))
        .map(text -> text.split("/", -1))
        .map(parts -> new FrameRate(Integer.parseInt(parts[0]), Integer.parseInt(parts[1])))
        .findFirst()
        .orElse(USUAL_RATE);
  }

  @Override
  public long frameCount() {
    String count = facts.getProperty("nb_frames", "");
    return count.matches("\\d{1,18}") ? Long.parseLong(count) : -1;
  }

  @Override
  public void close() {
    decoder.close();
    name.close();
  }
}
