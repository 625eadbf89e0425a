package io.amrcv.thorough.internal;

import io.amrcv.amr.count.internal.InstanceSegmenter;
import io.amrcv.opencv.Frame;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Size;

/** The quick counter's objects, at the size that it finds and at the octaves around that. */
final class NetworkCandidates {
  /** The diameter at which the network sees objects. */
  private static final double SEEN = 24;

  private static final double LEAST_CONFIDENCE = 0.25;

  /** Another octave may cost as much as an image of so many pixels, or the image's own. */
  private static final double AFFORDED_PIXELS = 1.8e6;

  /** So many sure objects of an octave's size show that it is worth zooming for. */
  private static final int CROWD = 8;

  private static final double SURE = 0.85;

  final List<Candidate> all;

  /** The diameter of the smallest objects that there are many of. */
  final double smallestCrowd;

  /** Takes a diameter of 0 to have it found. */
  NetworkCandidates(InstanceSegmenter network, Frame frame, double givenDiameter) {
    if (givenDiameter > 0) {
      network.find(frame, givenDiameter);
    } else {
      network.find(frame);
    }
    Size image = frame.fullSize();
    double found = network.diameter;
    double smallest = network.count() > 0 ? found : Double.POSITIVE_INFINITY;
    List<Candidate> objects = new ArrayList<>(objectsOf(network, image, 0));
    double least = Math.max(6, SEEN * Math.min(1, Math.sqrt(image.area() / AFFORDED_PIXELS)));
    for (int octave = -4; octave <= 4; octave++) {
      double diameter = Math.scalb(found, octave);
      if (octave != 0 && diameter >= least && diameter <= Math.sqrt(image.area()) / 2.5) {
        network.find(frame, diameter);
        List<Candidate> more = objectsOf(network, image, octave);
        objects.addAll(more);
        if (givenDiameter == 0
            && more.stream().filter(c -> c.quality * fit(c) > SURE * SURE).count() >= CROWD) {
          smallest = Math.min(smallest, diameter);
        }
      }
    }
    smallestCrowd = givenDiameter > 0 ? givenDiameter : smallest;
    all = Candidate.distinct(objects, NetworkCandidates::merit);
  }

  /** Returns 1 for an object of the size that the network knows, and less for others. */
  private static double fit(Candidate object) {
    double octaves = Math.log(object.mask.diameter() * object.zoom / SEEN) / Math.log(2);
    return Math.exp(-octaves * octaves / 4);
  }

  static double merit(Candidate object) {
    return object.quality * (object.level == 0 ? 1 : 0.85 * fit(object));
  }

  private static List<Candidate> objectsOf(InstanceSegmenter network, Size image, int octave) {
    double[] confidences = network.confidences();
    @Nullable Mask[] masks =
        Mask.ofLabels(
            network.labels(),
            (int) image.width,
            (int) image.height,
            confidences.length,
            label -> label > 0 && confidences[label - 1] >= LEAST_CONFIDENCE);
    List<Candidate> objects = new ArrayList<>();
    for (int label = 1; label < masks.length; label++) {
      Mask mask = masks[label];
      if (mask != null) {
        objects.add(
            new Candidate(
                mask, Candidate.Source.NETWORK, confidences[label - 1], 0, octave, network.zoom()));
      }
    }
    return objects;
  }
}
