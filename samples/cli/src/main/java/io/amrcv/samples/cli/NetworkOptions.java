package io.amrcv.samples.cli;

import io.amrcv.edges.EdgeNetwork;
import io.amrcv.opencv.ChannelOrder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for feeding somebody else's ONNX edge model, which {@link Flags} reads. */
final class NetworkOptions {
  @Option(
      names = "--net-order",
      paramLabel = "ORDER",
      description = "The channels that an ONNX model takes: rgb (default) or bgr.")
  @Nullable ChannelOrder order;

  @Option(
      names = "--net-mean",
      paramLabel = "A,B,C",
      description = "Subtracted from its input, which is 0 to 255 (default: 0).")
  @Nullable String mean;

  @Option(
      names = "--net-deviation",
      paramLabel = "A,B,C",
      description = "What its input is then divided by (default: 255).")
  @Nullable String deviation;

  @Option(
      names = "--net-size",
      paramLabel = "WxH",
      description = "Its input's size, if it takes only one.")
  @Nullable String size;

  @Option(
      names = "--net-output",
      paramLabel = "NAME",
      description = "Its output of edges (default: the last).")
  @Nullable String output;

  @Option(names = "--net-log-odds", description = "That output still needs the sigmoid.")
  boolean logOdds;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "Where the network runs, if OpenCV can use it: cpu (default), opencl or cuda.")
  EdgeNetwork.@Nullable Device device;
}
