package io.amrcv.samples.io;

import io.amrcv.amr.region.Regions;
import java.util.List;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/** Region measurements as JSON. */
public final class RegionJson {
  private RegionJson() {}

  /** Takes a grey or BGR image. Colours come out as red, green and blue, in the image's units. */
  public static List<Json> of(Mat labels, Mat image, boolean withOutlines) {
    Regions regions = Regions.of(labels, image);
    return regions.all().stream()
        .map(
            region -> {
              Rect box = region.box();
              double[] colour = region.meanColour().val;
              Json json =
                  new Json()
                      .put("label", region.label())
                      .put("area", region.area())
                      .put("box", List.of(box.x, box.y, box.width, box.height))
                      .put(
                          "centroid",
                          List.of(rounded(region.centroid().x), rounded(region.centroid().y)))
                      .put(
                          "rgb",
                          Stream.of(2, 1, 0)
                              .map(channel -> (float) colour[image.channels() == 1 ? 0 : channel])
                              .toList());
              return withOutlines
                  ? json.put(
                      "outlines",
                      regions.outlines(region.label()).stream()
                          .map(
                              outline ->
                                  outline.stream()
                                      .map(point -> List.of((int) point.x, (int) point.y))
                                      .toList())
                          .toList())
                  : json;
            })
        .toList();
  }

  private static double rounded(double value) {
    return Math.round(100 * value) / 100.0;
  }
}
