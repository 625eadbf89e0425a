package io.amrcv.amr.pipeline;

import static io.amrcv.amr.morphology.ReconstructionFilter.DEFAULT_SCALE;
import static io.amrcv.amr.pipeline.Row.choice;
import static io.amrcv.amr.pipeline.Row.number;
import static io.amrcv.amr.pipeline.Row.text;
import static io.amrcv.amr.pipeline.Row.toggle;
import static io.amrcv.amr.pipeline.Row.whole;
import static io.amrcv.amr.region.RegionMerging.DEFAULT_LEVEL;
import static io.amrcv.amr.region.RegionMerging.DEFAULT_PLAIN_LEVEL;

import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.internal.Amount;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.HMinima;
import io.amrcv.amr.morphology.ReconstructionFilter;
import io.amrcv.amr.pipeline.Row.Need;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.SpectralGrouping;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.NoData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The table of settings. A row's effect is what it sets on builders. A row without one chooses a
 * stage in {@link Stages}, or is read by the learned gradients, whose artifact comes after this
 * one. Changes are made in the table's order, so a row comes before those that it displaces.
 */
final class Settings {
  static final List<Row<?>> ROWS = new ArrayList<>();
  static final Map<String, Row<?>> BY_NAME = new LinkedHashMap<>();
  static final Need FOREST = need("gradient", "se");
  static final Need ONNX =
      new Need("--model NAME.onnx", own -> own.edges != null && own.is("gradient", "net"));
  private static final Need MERGING = need("group", "merge");
  private static final Need SPECTRAL = need("group", "spectral");

  static {
    add(
        Arrays.asList(Job.SEGMENT, Job.GRADIENT),
        choice("preset", "default, open", "The bundled weights. Only open allows commercial use.")
            .displacesWeights()
            .onPage("Preset"),
        choice("gradient", "net, se, oef, gpb, sobel, mmg", "How edges are found; gpb is slow.")
            .byDefault("net for fitted merging or with --preset, or else se", Stages::usualGradient)
            .displacesWeights()
            .onPage("Gradient"),
        choice("device", "cpu, opencl, cuda", "Where the network runs, if OpenCV can use it.")
            .needs(need("gradient", "net")),
        choice("net-order", "rgb, bgr", "The channels that an ONNX model takes.").needs(ONNX),
        text("net-mean", "A,B,C", "Subtracted from the model's input, which is 0 to 255.")
            .asNumbers(3)
            .needs(ONNX),
        text("net-deviation", "A,B,C", "What that input is then divided by, in place of 255.")
            .asNumbers(3)
            .needs(ONNX),
        text("net-size", "WxH", "The model's input size, if it has one.").asNumbers(2).needs(ONNX),
        text("net-output", "NAME", "The model's output of edges, if not its last.").needs(ONNX),
        toggle("net-log-odds", "The model's output still needs the sigmoid.").needs(ONNX),
        whole("sharpen", "N", "Pixels by which the forest fits its edges to the image.")
            .within(0, 2, "from 0 to 2")
            .byDefault("the most that the model allows", own -> "")
            .needs(FOREST),
        toggle("multiscale", "Average the forest's edges over three sizes.").needs(FOREST));
    add(
        Arrays.asList(Job.SEGMENT, Job.GRADIENT, Job.COUNT, Job.CUT),
        text("range", "BLACK:WHITE", "The input's value range, such as 0:4095, or else a guess.")
            .as("BLACK:WHITE with black below white", Values::range)
            .sets(Segmenter.Builder.class, Segmenter.Builder::valueRange)
            .sets(ObjectCounter.Builder.class, ObjectCounter.Builder::valueRange)
            .sets(ObjectCutter.Builder.class, ObjectCutter.Builder::valueRange)
            .sets(Frame.Builder.class, Frame.Builder::valueRange),
        text("bands", "A,B,...", "The bands that count, from 1. One is grey, and three are RGB.")
            .as("numbers from 1, such as 4,3,2", Values::bands)
            .sets(Segmenter.Builder.class, Segmenter.Builder::bands)
            .sets(ObjectCounter.Builder.class, ObjectCounter.Builder::bands)
            .sets(ObjectCutter.Builder.class, ObjectCutter.Builder::bands)
            .sets(Frame.Builder.class, Frame.Builder::bands));
    add(
        Arrays.asList(Job.SEGMENT, Job.RECONSTRUCT),
        choice("filter", "amr, mr, hmin, none", "What removes needless seeds from the gradient."),
        whole("min-scale", "S", "Regions narrower than AMR's first scale lose their seed.")
            .atLeast(1)
            .byDefault(Amr.DEFAULT_MIN_SCALE + "; finer before merging", Stages::usualMinScale)
            .onPage("AMR's first scale")
            .sets(Amr.Builder.class, Amr.Builder::minScale)
            .sets(ReconstructionFilter.Builder.class, ReconstructionFilter.Builder::scale),
        whole("max-scale", "M", "A higher last scale of AMR removes more faint seeds.")
            .atLeast(1)
            .byDefault(Amr.DEFAULT_MAX_SCALE + "; finer before merging", Stages::usualMaxScale)
            .onPage("AMR's last scale")
            .sets(Amr.Builder.class, Amr.Builder::maxScale),
        number("tolerance", "ETA", "AMR stops when a scale changes this little.")
            .atLeast(0)
            .byDefault(Amr.DEFAULT_TOLERANCE)
            .sets(Amr.Builder.class, Amr.Builder::tolerance),
        choice("shape", "octagon, disc, square", "The shape that amr and mr filter with.")
            .sets(Amr.Builder.class, (amr, name) -> amr.shapes(Values.shapes(name)))
            .sets(ReconstructionFilter.Builder.class, (mr, name) -> mr.shapes(Values.shapes(name))),
        whole("radius", "R", "The scale of mr. With hmin, runs mr first.")
            .atLeast(1)
            .byDefault(
                "--min-scale, or " + DEFAULT_SCALE,
                own -> own.settings.getOrDefault("min-scale", "" + DEFAULT_SCALE))
            .sets(ReconstructionFilter.Builder.class, ReconstructionFilter.Builder::scale),
        number("depth", "H", "The h of hmin, in the gradient's units.")
            .atLeast(0)
            .byDefault(HMinima.DEFAULT_DEPTH)
            .sets(HMinima.Builder.class, HMinima.Builder::depth));
    add(
        Arrays.asList(Job.SEGMENT, Job.WATERSHED),
        choice("flood", "watershed, power", "How regions grow from seeds.").displacesDependants(),
        number("compactness", "C", "Makes the watershed's regions rounder.")
            .atLeast(0)
            .byDefault(0)
            .needs(new Need("--flood watershed", Stages::allowsCompactness))
            .sets(Watershed.Builder.class, Watershed.Builder::compactness));
    add(
        Arrays.asList(Job.SEGMENT),
        choice("group", "merge, spectral, none", "How regions are joined.").displacesDependants(),
        toggle("plain-merge", "Merge by mean edge strength alone, with no fitted weights.")
            .needs(MERGING)
            .displaces("level") // The two kinds of merging have different scales.
            .sets(RegionMerging.Builder.class, (merging, plain) -> merging.learned(!plain)),
        number("level", "L", "Higher gives fewer, larger regions.")
            .within(0, 1, "from 0 to 1")
            .byDefault(
                DEFAULT_LEVEL + ", or " + DEFAULT_PLAIN_LEVEL + " with --plain-merge",
                own -> own.is("plain-merge", "true") ? DEFAULT_PLAIN_LEVEL : DEFAULT_LEVEL)
            .needs(MERGING)
            .excludes("regions")
            .onPage("Level")
            .sets(RegionMerging.Builder.class, RegionMerging.Builder::level),
        whole("regions", "N", "Stop merging at this many regions.")
            .atLeast(1)
            .needs(MERGING)
            .excludes("level")
            .sets(RegionMerging.Builder.class, RegionMerging.Builder::regions),
        whole("clusters", "K", "The number of clusters, in place of a choice for each image.")
            .atLeast(1)
            .needs(SPECTRAL)
            .sets(SpectralGrouping.Builder.class, SpectralGrouping.Builder::clusters),
        toggle("keep-clusters", "One label for each cluster, not for each connected part.")
            .needs(SPECTRAL)
            .sets(SpectralGrouping.Builder.class, (spectral, keep) -> spectral.connected(!keep)),
        whole("working-pixels", "N", "The most pixels to analyse, or 0 for all. Video takes fewer.")
            .atLeast(0)
            .byDefault(Segmenter.DEFAULT_WORKING_PIXELS)
            .sets(Segmenter.Builder.class, Segmenter.Builder::workingPixels));
    add(
        Arrays.asList(Job.COUNT, Job.CUT),
        toggle("thorough", "Use large models, which take seconds and know far more things."));
    add(
        Arrays.asList(Job.COUNT),
        number("object-size", "N", "The typical object's diameter, in pixels or as in 12um.")
            .orInUnit(Amount.LENGTH, "12um")
            .within(2, 1e6, "from 2 to a million")
            .byDefault("that of the kind, or else found in each image", own -> "")
            .onPage("Object size")
            .sets(
                ObjectCounter.Builder.class,
                (own, size) ->
                    size.unit == null
                        ? own.objectSize(size.value)
                        : own.objectSize(size.value, size.unit)),
        number(
                "min-confidence",
                "C",
                "Drops objects that are less sure, in place of a choice for each image.")
            .within(0, 1, "from 0 to 1")
            .onPage("Least confidence")
            .sets(ObjectCounter.Builder.class, ObjectCounter.Builder::minConfidence),
        text("kind", "TEXT", "The kind of object to count, as pointing at examples taught it.")
            .as("a kind of object", ObjectKind::parse)
            .sets(ObjectCounter.Builder.class, ObjectCounter.Builder::like));
    // These concern the input and the regions, whatever finds them.
    add(
        Arrays.asList(Job.SEGMENT, Job.COUNT, Job.CUT),
        text("pixel-size", "SIZE", "A pixel's real size, such as 0.5um. It beats the file's own.")
            .as("a size in nm, um, mm or m, such as 0.5um or 0.5x0.8um", PixelSize::parse)
            .sets(Segmenter.Builder.class, Segmenter.Builder::pixelSize)
            .sets(ObjectCounter.Builder.class, ObjectCounter.Builder::pixelSize));
    add(
        Arrays.asList(Job.SEGMENT, Job.COUNT),
        whole(
                "min-area",
                "N",
                "Regions under N pixels, or an area such as 50um2, join the neighbour nearest in"
                    + " colour; count drops them.")
            .orInUnit(Amount.AREA, "50um2")
            .atLeast(0)
            .byDefault(0)
            .onPage("Least area")
            .sets(
                Segmenter.Builder.class,
                (own, area) ->
                    area.unit == null
                        ? own.minArea((int) area.value)
                        : own.minArea(area.value, area.unit))
            .sets(
                ObjectCounter.Builder.class,
                (own, area) ->
                    area.unit == null
                        ? own.minArea((int) area.value)
                        : own.minArea(area.value, area.unit)),
        toggle("fill-holes", "Let each object take whatever it encloses.")
            .sets(Segmenter.Builder.class, Segmenter.Builder::fillHoles)
            .sets(ObjectCounter.Builder.class, ObjectCounter.Builder::fillHoles),
        toggle("drop-border", "Give label 0 to regions that touch the image's edge or the mask's.")
            .sets(Conditions.class, (tests, drop) -> drop ? tests.and("touches_border=0") : tests),
        text("keep", "TEST", "Give label 0 to regions that fail, as in 'area>=50um2,solidity>0.9'.")
            .repeatable(",")
            .sets(Conditions.class, Conditions::and));
    add(
        Arrays.asList(Job.SEGMENT, Job.COUNT, Job.CUT),
        text("no-data", "V", "Pixels of this value are missing, as NaN is. It beats a TIFF's tag.")
            .as("a number", NoData::parse)
            .sets(Segmenter.Builder.class, Segmenter.Builder::noData)
            .sets(ObjectCounter.Builder.class, ObjectCounter.Builder::noData)
            .sets(ObjectCutter.Builder.class, ObjectCutter.Builder::noData)
            .sets(Frame.Builder.class, Frame.Builder::noData));
    add(
        Arrays.asList(Job.SEGMENT, Job.CUT),
        number("depth-unit", "METRES", "One unit of depth, if not 1 mm, or for floats 1 m.")
            .within(Double.MIN_VALUE, Double.POSITIVE_INFINITY, "above 0")
            .sets(DepthImage.class, DepthImage::withUnit),
        text("intrinsics", "FX,FY,CX,CY", "The camera's focal lengths and centre, in pixels.")
            .as("4 numbers with focal lengths above 0", Values::intrinsics)
            .excludes("field-of-view")
            .sets(DepthImage.class, (own, at) -> own.withIntrinsics(at[0], at[1], at[2], at[3])),
        number("field-of-view", "DEGREES", "The camera's angle from left to right.")
            .within(1, Math.nextDown(180.0), "from 1 to under 180")
            .byDefault(DepthImage.DEFAULT_FIELD_OF_VIEW)
            .excludes("intrinsics")
            .sets(DepthImage.class, DepthImage::withFieldOfView));
  }

  private Settings() {}

  private static void add(List<Job> jobs, Row<?>... rows) {
    for (Row<?> row : rows) {
      row.jobs = jobs;
      ROWS.add(row);
      BY_NAME.put(row.name, row);
    }
  }

  private static Need need(String name, String value) {
    return new Need("--" + name + " " + value, own -> own.is(name, value));
  }

  static Row<?> named(String name) {
    Row<?> row = BY_NAME.get(Checks.present("setting", name));
    if (row == null) {
      String nearest = Setting.nearestName(name, BY_NAME.keySet());
      throw new IllegalArgumentException(
          "there is no setting named '" + name + "'; did you mean '" + nearest + "'?");
    }
    return row;
  }
}
