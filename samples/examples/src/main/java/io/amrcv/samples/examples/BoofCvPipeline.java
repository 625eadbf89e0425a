package io.amrcv.samples.examples;

import boofcv.factory.segmentation.ConfigSlic;
import boofcv.factory.segmentation.FactoryImageSegmentation;
import boofcv.struct.image.GrayS32;
import boofcv.struct.image.GrayU8;
import boofcv.struct.image.Planar;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.boofcv.BoofCvBridge;
import org.opencv.core.Mat;

/** Runs an operator on BoofCV's images, and groups BoofCV's superpixels. */
public final class BoofCvPipeline {
  private BoofCvPipeline() {}

  /** Returns the segmenter's regions of an RGB image. */
  public static GrayS32 segment(Planar<GrayU8> rgb) {
    GrayS32 regions = new GrayS32(1, 1);
    try (Segmenter segmenter = Segmenter.builder().channelOrder(ChannelOrder.RGB).build()) {
      BoofCvBridge.apply(segmenter, rgb, regions);
    }
    return regions;
  }

  /** Returns SLIC superpixels, merged along structured edges. */
  public static GrayS32 mergeSuperpixels(Planar<GrayU8> rgb) {
    GrayS32 regions = new GrayS32(rgb.width, rgb.height);
    FactoryImageSegmentation.slic(new ConfigSlic(400), rgb.getImageType()).segment(rgb, regions);
    try (MatScope scope = new MatScope();
        StructuredEdges edges =
            StructuredEdges.builder(EdgeModel.bundled()).channelOrder(ChannelOrder.RGB).build();
        Grouping merging = RegionMerging.builder().channelOrder(ChannelOrder.RGB).build()) {
      Mat image = scope.newMat();
      Mat gradient = scope.newMat();
      Mat labels = scope.newMat();
      BoofCvBridge.toMat(rgb, image);
      BoofCvBridge.toMat(regions, labels);
      edges.apply(image, gradient);
      merging.apply(image, gradient, labels, labels);
      BoofCvBridge.fromMat(labels, regions);
    }
    return regions;
  }
}
