package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts and warnings on real crowds. */
class CrowdScenesTest {
  @TempDir Path folder;

  @Test
  void coloniesAndWashersAreCountedExactly() throws IOException {
    Path dish = Needs.shared("cases/reports/colonies");
    JsonNode colonies =
        amr(
                "count",
                dish.resolve("dish.png"),
                "--mask",
                dish.resolve("agar.png"),
                "-o",
                folder,
                "--json")
            .succeeded()
            .last();
    assertThat(colonies.get("objects").asInt()).isEqualTo(50);
    Path washers = Needs.shared("cases/reports/washers/images");
    assertThat(amr("count", washers, "-o", folder, "--json", "--measure").succeeded().json())
        .isNotEmpty()
        .allSatisfy(
            line -> assertThat(line.findValuesAsText("holes")).hasSize(12).containsOnly("1"));
  }

  @Slow
  @Test
  void segmentWarnsOfCrowdsAndSeldomOfPhotos() throws IOException {
    assertThat(warned("scenes/crowds/neurons/images", "amr count")).isGreaterThanOrEqualTo(0.8);
    assertThat(warned("bsds500/images/val", "")).isLessThanOrEqualTo(0.03);
  }

  private double warned(String images, String words) throws IOException {
    return amr("segment", Needs.shared(images), "-o", folder, "--json").succeeded().json().stream()
        .map(line -> line.get("warnings"))
        .mapToInt(all -> !all.isEmpty() && all.toString().contains(words) ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
