package io.amrcv.samples.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.images.Folders;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.spark.launcher.JavaModuleOptions;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

class SegmentArchiveTest {
  @TempDir Path folder;

  private static int run(Path log, Map<String, String> environment, List<String> command)
      throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      return process.onExit().get(4, TimeUnit.MINUTES).exitValue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  /** The second master starts an executor in a process of its own, and is given a pipeline file. */
  @ParameterizedTest
  @ValueSource(strings = {"local[2]", "local-cluster[1,2,1024]"})
  void labelsEqualTheCommandLinesAndABadFileIsARow(String master) throws Exception {
    Path images = Files.createDirectory(folder.resolve("images"));
    for (String name : List.of("a.png", "a.jpg", "b: [1], 2.png")) {
      Mat scene = Mats.scene(name.hashCode(), 400, 500);
      Imgcodecs.imwrite(images.resolve(name).toString(), scene);
    }
    Mat holed = Mats.convert(Mats.scene(1, 40, 50), CvType.CV_32F, 1 / 255.0);
    Imgproc.cvtColor(holed, holed, Imgproc.COLOR_BGR2GRAY);
    holed.put(3, 3, Double.NaN);
    Imgcodecs.imwritemulti(
        images.resolve("stack.tif").toString(),
        List.of(Mats.convert(Mats.scene(2, 40, 50), CvType.CV_16U, 257), holed));
    Files.writeString(images.resolve("empty.png"), "");
    Files.writeString(images.resolve("Thumbs.db"), "junk");
    Path home = folder.resolve("spark");
    Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    List<String> job =
        new ArrayList<>(
            List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "-Dspark.master=" + master,
                "-Dspark.ui.enabled=false",
                "-Dspark.driver.host=127.0.0.1",
                "-Dspark.executor.extraClassPath=" + classPath));
    job.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    job.addAll(
        List.of(
            SegmentArchive.class.getName(), images.toString(), folder.resolve("out").toString()));
    List<String> flags = new ArrayList<>();
    if (master.contains("cluster")) {
      Pipeline.of(Preset.OPEN)
          .with("regions", "3")
          .with("working-pixels", "50000")
          .write(folder.resolve("p.amrp"));
      flags.addAll(List.of("--pipeline", folder.resolve("p.amrp").toString()));
    }
    job.addAll(flags);
    Path log = folder.resolve("log");
    int status =
        run(
            log,
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME",
                "localhost"),
            job);
    assertThat(status).as(Files.readString(log)).isZero();
    assertThat(Files.exists(home.resolve("work")))
        .as("an executor's folder")
        .isEqualTo(master.contains("cluster"));

    String jar = Needs.ROOT.resolve("samples/cli/target/amr.jar").toString();
    List<String> command =
        new ArrayList<>(
            List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-jar",
                jar,
                "segment",
                images.toString(),
                "-o",
                folder.resolve("cli").toString()));
    command.addAll(flags);
    assertThat(run(log, Map.of(), command)).isEqualTo(1);
    List<Path> written = Folders.images(folder.resolve("out/labels"));
    assertThat(written)
        .hasSize(5)
        .allSatisfy(
            file ->
                assertThat(file)
                    .hasSameBinaryContentAs(folder.resolve("cli").resolve(file.getFileName())));
    try (SparkSession spark = localSession()) {
      List<Row> rows =
          spark.read().parquet(folder.resolve("out/regions").toString()).collectAsList();
      assertThat(
              rows.stream()
                  .filter(row -> !row.isNullAt(1))
                  .map(row -> row.getString(0) + ": " + row.getString(1)))
          .containsExactly("empty.png: the file is empty");
      assertThat(rows.stream().filter(row -> row.isNullAt(1)).mapToInt(row -> row.getInt(3)).sum())
          .isEqualTo(3 * 400 * 500 + 2 * 40 * 50 - 1);
      assertThat(rows.stream().filter(row -> row.isNullAt(1) && !row.getList(14).isEmpty()))
          .isNotEmpty()
          .allSatisfy(
              row ->
                  assertThat(row.getString(0) + " " + row.getInt(13) + row.getList(14))
                      .matches("stack.tif 2.*missing data.*"));
    }
  }

  @Test
  void aCountIsInEachRowAndACountOfNoneHasARowToo() throws Exception {
    Path images = Files.createDirectory(folder.resolve("images"));
    Mat tray = Mats.filled(64, 112, CvType.CV_8UC3, 25);
    Imgcodecs.imwrite(images.resolve("none.png").toString(), tray);
    for (int x = 20; x < 100; x += 36) {
      Imgproc.circle(tray, new Point(x, 32), 12, Scalar.all(220), -1);
    }
    Imgcodecs.imwrite(images.resolve("three.png").toString(), tray);
    try (SparkSession spark = localSession()) {
      SegmentArchive.run(
          spark, images.toString(), folder.resolve("out").toString(), "", true, false);
      List<Row> rows =
          spark
              .read()
              .parquet(folder.resolve("out/regions").toString())
              .selectExpr("image", "label", "objects", "confidence > 0.35", "error")
              .where("label IS NULL OR (feret_max BETWEEN 20 AND 30 AND size(means) = 3)")
              .collectAsList();
      assertThat(rows.stream().map(row -> row.mkString(" ")))
          .containsExactlyInAnyOrder(
              "none.png null 0 null null",
              "three.png 1 3 true null",
              "three.png 2 3 true null",
              "three.png 3 3 true null");
    }
  }

  @Test
  void aThoroughCountHasItsRangeInEachRow() throws Exception {
    Needs.largeModels();
    Path images = Files.createDirectory(folder.resolve("images"));
    Mat tray = Mats.filled(120, 160, CvType.CV_8UC3, 25);
    for (int i = 0; i < 12; i++) {
      Imgproc.circle(tray, new Point(26 + i % 4 * 36, 24 + i % 3 * 36), 12, Scalar.all(220), -1);
    }
    Imgcodecs.imwrite(images.resolve("twelve.png").toString(), tray);
    try (SparkSession spark = localSession()) {
      SegmentArchive.run(
          spark, images.toString(), folder.resolve("out").toString(), "", true, true);
      assertThat(
              spark
                  .read()
                  .parquet(folder.resolve("out/regions").toString())
                  .where("objects = 12 AND 12 BETWEEN objects_low AND objects_high")
                  .count())
          .isEqualTo(12);
    }
  }

  private static SparkSession localSession() {
    return SparkSession.builder()
        .master("local[1]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .getOrCreate();
  }
}
