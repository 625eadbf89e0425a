package io.amrcv.models.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.internal.stage.Resources;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MissingRuntimeTest {
  static final class Host {
    public static void main(String[] arguments) {
      OpenCv.load();
      byte[] onnx = Resources.read("io/amrcv/amr/count/counter.onnx");
      try (Runner runner = Runner.of("the counting network", onnx, "CPU", 3, 0)) {
        System.out.println(runner.getClass().getSimpleName());
      }
    }
  }

  @Test
  void withoutItsJarOpenCvRunsTheNetworksAndTheLogSaysWhy() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !new File(entry).getName().matches("onnxruntime-.*\\.jar"))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process host =
        new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-cp", classPath, Host.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(host.getInputStream().readAllBytes(), UTF_8))
        .contains("onnxruntime is not on the class path", "DnnRunner");
    assertThat(host.waitFor()).isZero();
  }
}
