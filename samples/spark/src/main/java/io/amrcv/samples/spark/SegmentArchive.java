package io.amrcv.samples.spark;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.opencv.Preset;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Writes {@code OUT/labels/NAME.labels.png} for each image in a folder, {@code
 * NAME.page2.labels.png} and so on for a stack, and the Parquet table {@code OUT/regions}.
 */
public final class SegmentArchive {
  private static final int IMAGES_A_TASK = 64;

  private SegmentArchive() {}

  /**
   * Takes the input folder and the output folder, and optionally {@code --count}, {@code
   * --thorough} and {@code --pipeline FILE}, on any file system that Hadoop knows.
   */
  public static void main(String[] arguments) throws IOException {
    List<String> folders = new ArrayList<>(List.of(arguments));
    boolean count = folders.remove("--count");
    boolean thorough = folders.remove("--thorough");
    int flag = folders.indexOf("--pipeline");
    boolean hasPipeline = flag >= 0 && flag + 1 < folders.size();
    String pipeline = hasPipeline ? folders.remove(flag + 1) : "";
    if ((flag >= 0 && !hasPipeline) || folders.size() != (hasPipeline ? 3 : 2)) {
      System.err.println(
          "usage: SegmentArchive IMAGES OUT [--count] [--thorough] [--pipeline FILE]");
      System.exit(2);
    }
    folders.remove("--pipeline");
    try (SparkSession spark = SparkSession.builder().appName("amr").getOrCreate()) {
      run(spark, folders.get(0), folders.get(1), pipeline, count, thorough);
    }
  }

  /** The driver reads the file, so a bad one fails the job at once and executors need no copy. */
  private static byte[] readPipeline(
      String name, boolean count, boolean thorough, SerializableConfiguration hadoop)
      throws IOException {
    Pipeline pipeline = count ? Pipeline.defaults(Job.COUNT) : Pipeline.of(Preset.DEFAULT);
    if (!name.isEmpty()) {
      try (InputStream in = SegmentTask.fileSystem(new Path(name), hadoop).open(new Path(name))) {
        pipeline = Pipeline.read(in);
      } catch (IOException e) {
        throw new IOException(name + ": " + e.getMessage(), e);
      }
    }
    if (count && pipeline.job() != Job.COUNT) {
      throw new IOException(
          name + " is a pipeline made to " + pipeline.job().command() + "; leave --count out");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    (thorough ? pipeline.with("thorough", "true") : pipeline).write(bytes);
    return bytes.toByteArray();
  }

  static void run(
      SparkSession spark,
      String images,
      String out,
      String pipeline,
      boolean count,
      boolean thorough)
      throws IOException {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    SerializableConfiguration hadoop = new SerializableConfiguration(context.hadoopConfiguration());
    FileSystem source = new Path(images).getFileSystem(hadoop.value());
    Path input = source.makeQualified(new Path(images));
    Path output = new Path(out).getFileSystem(hadoop.value()).makeQualified(new Path(out));
    if (Stream.of("labels", "regions")
        .anyMatch(own -> (input + "/").startsWith(new Path(output, own) + "/"))) {
      throw new IllegalArgumentException(
          images + " lies in the output's own folders; choose another OUT");
    }
    List<Path> files =
        Arrays.stream(source.listStatus(input))
            .filter(FileStatus::isFile)
            .map(FileStatus::getPath)
            .filter(file -> Folders.isImageName(file.getName()))
            .sorted()
            .toList();
    List<String> fileNames = files.stream().map(Path::getName).toList();
    Set<String> stacks =
        fileNames.stream()
            .map(UserPaths::folded)
            .filter(name -> name.matches("(?s).*\\.tiff?"))
            .flatMap(name -> Stream.of(name, UserPaths.stem(name)))
            .collect(Collectors.toSet());
    // Only a task learns how many pages a file has, so every name of a page is kept free.
    List<String> names =
        OutputFiles.distinctNames(
            fileNames,
            name ->
                !name.matches("(?is).*\\.page\\d+")
                    || !stacks.contains(UserPaths.folded(UserPaths.stem(name))));
    List<SegmentTask.Job> jobs =
        IntStream.range(0, files.size())
            .mapToObj(i -> new SegmentTask.Job(files.get(i), names.get(i)))
            .toList();
    int tasks = Math.max(context.defaultParallelism(), jobs.size() / IMAGES_A_TASK);
    JavaRDD<Row> rows =
        context
            .parallelize(jobs, tasks)
            .mapPartitions(
                new SegmentTask(
                    hadoop,
                    new Path(output, "labels"),
                    context.broadcast(readPipeline(pipeline, count, thorough, hadoop))));
    spark
        .createDataFrame(rows, SegmentTask.COLUMNS)
        .write()
        .mode(SaveMode.Overwrite)
        .parquet(new Path(output, "regions").toString());
  }
}
