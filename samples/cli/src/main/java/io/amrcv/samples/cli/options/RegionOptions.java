package io.amrcv.samples.cli.options;

import io.amrcv.amr.depth.Solids;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.exports.Measured;
import io.amrcv.opencv.Capture;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.opencv.core.Mat;
import picocli.CommandLine.Option;

/** How to report the regions that a pipeline keeps. */
public final class RegionOptions {

  public enum Format {
    CSV(".regions.csv"),
    COCO(".coco.json"),
    GEOJSON(".geojson"),
    YOLO(".txt"),
    ROIS(".rois.zip");

    public final String ending;

    Format(String ending) {
      this.ending = ending;
    }
  }

  @Option(names = "--measure", description = "Report each region's size, place, shape and colour.")
  public boolean measure;

  @Option(
      names = "--outlines",
      description = "As --measure, with each region's outlines in the JSON.")
  public boolean outlines;

  @Option(
      names = "--measure-as",
      paramLabel = "FORMAT",
      split = ",",
      description =
          "Write the regions as csv or, for images, as coco, geojson (QuPath, maps), yolo or rois"
              + " (ImageJ).")
  public Set<Format> formats = EnumSet.noneOf(Format.class);

  @Option(
      names = "--report",
      description =
          "Write one HTML page of the counts, the size distribution and a thumbnail of each image.")
  public boolean withReport;

  /** A report is made from the tables, so it asks for them. */
  public void settle() {
    if (withReport) {
      formats.add(Format.CSV);
    }
  }

  public boolean wantsJson() {
    return measure || outlines;
  }

  /**
   * Fills and drops regions in a segmenter's labels, and returns those that are left, if anything
   * asks for them. A segmenter could drop them itself, but a dropped region would then pass for the
   * outside of a mask when its neighbours are measured.
   */
  public Optional<Measured> choose(Pipeline pipeline, Mat labels, Mat image, Capture capture) {
    // Without a mask, only the image's edge is a border.
    Mat view = capture.mask().orElseGet(Mat::new);
    Optional<Predicate<Region>> test = pipeline.regionTest(image.channels() == 1);
    if (pipeline.value("fill-holes").equals("true")) {
      Regions.of(labels, null, labels, view).fillHoles(labels);
    } else if (test.isEmpty() && !wantsJson() && formats.isEmpty()) {
      return Optional.empty();
    }
    Regions kept =
        Regions.of(labels, image, labels, view)
            .withCapture(capture)
            .where(test.orElse(region -> true));
    // Measured before any region is dropped, since the supporting plane may be among those.
    Optional<Solids> solids =
        capture
            .depth()
            .filter(any -> wantsJson() || !formats.isEmpty())
            .map(own -> Solids.of(labels, own));
    if (test.isPresent()) {
      kept.toLabels(labels);
    }
    Measured measured = Measured.of(kept, image);
    return Optional.of(solids.map(measured::withSolids).orElse(measured));
  }
}
