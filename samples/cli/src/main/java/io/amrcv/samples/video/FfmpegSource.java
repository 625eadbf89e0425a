package io.amrcv.samples.video;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Grow;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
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
  private final FrameRate rate;
  private byte[] pixels = {};

  FfmpegSource(Path file, boolean cutShort) throws IOException {
    this.cutShort = cutShort;
    name = new PlainName(file);

    try (Ffmpeg probe = probe("stream=avg_frame_rate,r_frame_rate,nb_frames:format=format_name")) {
      facts.load(probe.process.getInputStream());
      if (facts.isEmpty()) {
        throw new IOException(
            "not a video, or truncated before its index: "
                + probe.complaint().orElse("it has no picture"));
      }
      rate =
          facts.getProperty("format_name", "").contains("matroska") ? measuredRate() : statedRate();
      decoder =
          Ffmpeg.start(
              "ffmpeg",
              "-nostdin",
              "-protocol_whitelist",
              "file",
              "-i",
              "file:" + name.text,
              "-map",
              "0:V:0",
              "-vsync",
              "passthrough",
              // A second a frame, so that no two frames' times round to one.
              "-vf",
              "settb=1,setpts=N",
              "-enc_time_base",
              "1",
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

  private Ffmpeg probe(String entries) throws IOException {
    return Ffmpeg.start(
        "ffprobe",
        "-protocol_whitelist",
        "file",
        "-select_streams",
        "V:0",
        "-show_entries",
        entries,
        "-of",
        "default=noprint_wrappers=1",
        "file:" + name.text);
  }

  /** Matroska and WebM state a nominal rate, which a screen recording's frames do not keep to. */
  private FrameRate measuredRate() throws IOException {
    DoubleSummaryStatistics times;
    try (Ffmpeg probe = probe("packet=pts_time");
        BufferedReader lines = probe.process.inputReader(US_ASCII)) {
      times =
          lines
              .lines()
              .filter(line -> line.matches("pts_time=-?[\\d.]+"))
              .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf('=') + 1)))
              .summaryStatistics();
    }
    double seconds = times.getMax() - times.getMin();
    double mean = (times.getCount() - 1) / seconds;
    boolean strays = Math.abs(seconds * statedRate().perSecond() - (times.getCount() - 1)) > 1;
    return strays && mean >= 0.001 && mean <= 1000 ? FrameRate.of(mean) : statedRate();
  }

  @Override
  public FrameRate rate() {
    return rate;
  }

  private FrameRate statedRate() {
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
