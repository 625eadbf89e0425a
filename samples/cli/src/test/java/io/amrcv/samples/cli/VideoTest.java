package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class VideoTest {
  @TempDir Path folder;

  private Path frames(int count, IntFunction<Mat> frame) throws IOException {
    for (int i = 0; i < count; i++) {
      Run.save(folder.resolve("frames/f" + i + ".png"), frame.apply(i));
    }
    return folder.resolve("frames");
  }

  private Path clip(String name, String input, String... flags) throws Exception {
    Needs.ffmpeg();
    Path file = folder.resolve(name);
    Run.of(
            new ProcessBuilder(
                    Stream.of(
                            List.of("ffmpeg", "-v", "error"),
                            List.of(input.split(" ", -1)),
                            List.of(flags),
                            List.of(file.toString()))
                        .flatMap(List::stream)
                        .toList())
                .directory(folder.toFile()))
        .succeeded();
    return file;
  }

  private Path pattern(String name, int frames, String... flags) throws Exception {
    return clip(
        name, "-f lavfi -i testsrc=size=160x120:rate=30000/1001 -frames:v " + frames, flags);
  }

  static List<Double> times(Path video) throws Exception {
    return Run.of(
            new ProcessBuilder(
                "ffprobe",
                "-v",
                "error",
                "-show_entries",
                "packet=pts_time",
                "-of",
                "default=nw=1:nk=1",
                video.toString()))
        .succeeded()
        .out()
        .lines()
        .map(Double::valueOf)
        .sorted()
        .toList();
  }

  /** Returns "width,height,rate,frames". */
  private static String probe(Path video) throws Exception {
    return Run.of(
            new ProcessBuilder(
                "ffprobe",
                "-v",
                "error",
                "-count_frames",
                "-show_entries",
                "stream=width,height,r_frame_rate,nb_read_frames",
                "-of",
                "csv=p=0",
                video.toString()))
        .succeeded()
        .out()
        .strip();
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"se", "sobel"})
  void labelsPersistWhileANoisyH264ClipPansAndABlobAppears(String gradient) throws Exception {
    Mat photo = Mats.empty();
    Imgproc.resize(Needs.sharedImage("bsds500/images/train/118035.jpg"), photo, new Size(780, 520));
    Random random = new Random(1);
    frames(
        30,
        i -> {
          Mat frame = photo.submat(0, 480, 2 * i, 2 * i + 640).clone();
          if (i >= 20) {
            Imgproc.circle(frame, new Point(60, 60), 35, new Scalar(0, 255, 0), -1);
          }
          return Mats.noisy(frame, random, 4);
        });
    amr(
            "video",
            clip("pan.mp4", "-i frames/f%d.png -pix_fmt yuv420p"),
            "--labels",
            "--gradient",
            gradient,
            "-o",
            folder)
        .succeeded();
    List<Path> files = Folders.images(folder.resolve("pan"));
    assertThat(files).hasSize(30).startsWith(folder.resolve("pan/000000.labels.png"));
    for (int i = 1; i < 30; i++) {
      int[] before = Mats.ints(Run.read(files.get(i - 1)).colRange(2, 640));
      int[] after = Mats.ints(Run.read(files.get(i)).colRange(0, 638));
      assertThat(IntStream.range(0, after.length).filter(p -> before[p] == after[p]).count())
          .as("frame %s", i)
          .isGreaterThan(after.length * 95L / 100);
      if (i == 20) {
        assertThat(before).doesNotContain(after[60 * 638 + 60]);
      }
    }
  }

  @Test
  @Slow
  void aSequenceBecomesAnAviThatOpenCvReadsWithoutFfmpeg() throws Exception {
    frames(11, i -> Mats.scene(1, 61, 81 + i / 10));
    amr("video", folder.resolve("frames/f%d.png"), "--fps", 12.5, "--outlines", "-o", folder)
        .succeeded();
    List<JsonNode> lines = Run.parse(Files.readString(folder.resolve("f.regions.jsonl")));
    assertThat(lines).hasSize(11);
    assertThat(
            lines.get(10).get("regions").findValues("area").stream()
                .mapToInt(JsonNode::asInt)
                .sum())
        .isEqualTo(61 * 82);
    ProcessBuilder bare =
        Run.process(
            "video",
            folder.resolve("f.overlay.avi"),
            "--json",
            "--gradient",
            "sobel",
            "-o",
            folder);
    bare.environment().put("PATH", folder.toString());
    assertThat(Run.of(bare).succeeded().last().get("frames").asInt()).isEqualTo(11);
    bare.command().set(bare.command().indexOf("video") + 1, pattern("a.mp4", 2).toString());
    Run.of(bare).failedWith(1, "install ffmpeg");
    assertThat(probe(folder.resolve("f.overlay.overlay.avi"))).isEqualTo("81,61,25/2,11");
  }

  @Test
  void aFileKeepsItsFramesRateAndRotation() throws Exception {
    pattern("plain.mp4", 13);
    Path turned =
        Files.move(
            clip("turned.mp4", "-i plain.mp4 -c copy -metadata:s:v rotate=90"),
            UserPaths.child(folder, "-é; 图:%d.mp4"));
    amr("video", turned, "--gradient", "sobel", "-o", folder).succeeded();
    assertThat(
            probe(
                Files.move(
                    UserPaths.child(folder, "-é; 图:%d.overlay.mp4"), folder.resolve("result.mp4"))))
        .isEqualTo("120,160,30000/1001,13");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4 -movflags +faststart", "avi -c:v mjpeg", "mkv -g 5"})
  @Slow
  void aTruncatedVideoKeepsItsFramesAndSaysSo(String kind) throws Exception {
    String[] words = kind.split(" ", -1);
    Path video = pattern("a." + words[0], 60, words[1], words[2]);
    Files.write(video, Arrays.copyOf(Files.readAllBytes(video), (int) (Files.size(video) * 3 / 4)));
    Run run = amr("video", video, "--gradient", "sobel", "--json", "-o", folder);
    run.failedWith(1, "truncated", "frames read so far are kept");
    assertThat(probe(Path.of(run.last().get("outputs").get(0).asText())))
        .endsWith("," + run.last().get("frames"));
    assertThat(ProcessHandle.current().descendants()).isEmpty();
  }

  @Slow
  @Test
  void aLiveSourceDropsStaleFramesAndCountsThem() throws Exception {
    Path video =
        clip("fast.avi", "-f lavfi -i testsrc=size=320x240:rate=1000 -frames:v 200 -c:v mjpeg");
    JsonNode line =
        amr("video", video, "--live", "--multiscale", "--json", "-o", folder).succeeded().last();
    assertThat(line.get("dropped").asInt())
        .isPositive()
        .isEqualTo(200 - line.get("frames").asInt());
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"avi", "mp4"})
  void anInterruptLeavesAPlayableFileAndNoFfmpeg(String format) throws Exception {
    Process process =
        Run.process(
                "video",
                pattern("a.mp4", 900),
                "--live",
                "--labels",
                "--format",
                format,
                "--gradient",
                "sobel",
                "-o",
                folder)
            .start();
    while (process.isAlive()
        && !(Files.exists(folder.resolve("a")) && Run.names(folder.resolve("a")).size() > 5)) {
      Thread.sleep(20);
    }
    List<ProcessHandle> children = process.descendants().toList();
    if (children.stream().anyMatch(child -> Files.exists(Path.of("/proc/" + child.pid())))) {
      assertThat(children.stream().map(VideoTest::processGroup))
          .doesNotContain(processGroup(process.toHandle()));
    }
    process.toHandle().destroy();
    assertThat(Run.of(process).err()).isEmpty();
    assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    assertThat(probe(folder.resolve("a.overlay." + format)))
        .endsWith("," + Run.names(folder.resolve("a")).size());
  }

  /** A terminal sends Ctrl-C to a whole group. */
  private static String processGroup(ProcessHandle process) {
    try {
      return Files.readString(Path.of("/proc/" + process.pid() + "/stat")).split(" ", -1)[4];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"30000/1001", "25", "49", "1/3"})
  @Slow
  void aHealthyAviIsNotCalledCorrupt(String rate) throws Exception {
    Path video =
        clip("a.avi", "-f lavfi -i testsrc=size=32x32:rate=" + rate + " -frames:v 130 -c:v mpeg4");
    assertThat(
            amr("video", video, "--gradient", "sobel", "--json", "-o", folder)
                .succeeded()
                .last()
                .get("frames")
                .asInt())
        .isEqualTo(130);
  }

  @Test
  void aVariableRateFileKeepsItsLength() throws Exception {
    Path video =
        clip(
            "a.mkv",
            "-f lavfi -i testsrc=size=32x32:rate=30 -frames:v 21 -vsync vfr -vf",
            "select='lt(n,10)+not(mod(n,5))'");
    amr("video", video, "--gradient", "sobel", "-o", folder).succeeded();
    assertThat(times(folder.resolve("a.overlay.mp4"))).hasSize(21).isEqualTo(times(video));
  }
}
