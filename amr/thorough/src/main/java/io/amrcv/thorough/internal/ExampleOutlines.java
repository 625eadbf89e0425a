package io.amrcv.thorough.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/** Outlines what a user points at. There is always an answer, whether it was found or not. */
final class ExampleOutlines {
  /** A candidate under a click that promises less than this is no better than a fresh guess. */
  private static final double LEAST_PROMISE = 0.15;

  /** How well an outline's own box must agree with the user's. */
  private static final double LEAST_FIT = 0.3;

  private static final int LARGEST_WINDOW = 24;

  private ExampleOutlines() {}

  static Candidate inBox(CandidateSearch search, Rect2d given) {
    Size image = search.encoded.size;
    Rect2d box =
        new Rect2d(
            new Point(Math.max(0, given.x), Math.max(0, given.y)),
            new Point(Math.min(image.width, given.br().x), Math.min(image.height, given.br().y)));
    SamView view = search.encoded.tileAt(box.x + box.width / 2, box.y + box.height / 2).sam;
    double extent = Math.max(box.width, box.height);
    view = view.windowFor(extent) > LARGEST_WINDOW ? search.encoded.overview : view;
    List<SamView.Answer> answers =
        view.decode(List.of(SamView.box(box)), Math.max(8, view.windowFor(extent))).get(0);
    Candidate best = candidateOf(answers.get(0), view, image);
    // SAM's answer to this very box wins unless it is far too coarse, as for a tiny thing.
    double bestFit = best == null ? 0 : fit(best.mask, box) + 0.15;
    for (Candidate candidate : search.candidates) {
      if (fit(candidate.mask, box) > bestFit) {
        best = candidate;
        bestFit = fit(candidate.mask, box);
      }
    }
    return best != null && bestFit >= LEAST_FIT ? best : ellipse(box, view, image);
  }

  static Candidate underClick(
      CandidateSearch search, CandidateChoice.Judgement judgement, Point click) {
    Optional<Integer> chosen =
        IntStream.range(0, search.candidates.size())
            .filter(i -> search.candidates.get(i).mask.contains(click))
            .boxed()
            .max(Comparator.comparingDouble(judgement::promise));
    if (chosen.isPresent() && judgement.promise(chosen.get()) >= LEAST_PROMISE) {
      return search.candidates.get(chosen.get());
    }
    Size image = search.encoded.size;
    SamView detail = search.encoded.tileAt(click.x, click.y).sam;
    List<Candidate> guesses = new ArrayList<>();
    for (SamView view : List.of(detail, search.encoded.overview)) {
      SamPrompter prompter = new SamPrompter(view, image);
      prompter.click(List.of(new Seed(click, 1, 1, 1)), LARGEST_WINDOW, 1);
      guesses.addAll(prompter.found);
    }
    chosen.ifPresent(i -> guesses.add(search.candidates.get(i)));
    double side = SamView.CELL / detail.zoom;
    return guesses.stream()
        .filter(guess -> guess.mask.contains(click) && guess.mask.area < image.area() / 4)
        .max(Comparator.comparingDouble(guess -> guess.quality * guess.stability))
        .orElseGet(
            () ->
                ellipse(
                    new Rect2d(click.x - side / 2, click.y - side / 2, side, side), detail, image));
  }

  private static @Nullable Candidate candidateOf(SamView.Answer answer, SamView view, Size image) {
    Mask mask = answer.logits.largestPart().toMask(image);
    return mask == null
        ? null
        : new Candidate(mask, Candidate.Source.SAM_BOX, answer.quality, 1, 0, view.zoom);
  }

  /** Returns the IoU of a mask's box with another. */
  private static double fit(Mask mask, Rect2d box) {
    double width = Math.min(mask.right, box.x + box.width) - Math.max(mask.left, box.x);
    double height = Math.min(mask.bottom, box.y + box.height) - Math.max(mask.top, box.y);
    double common = Math.max(0, width) * Math.max(0, height);
    return common / (mask.box().area() + box.area() - common);
  }

  /** Fills a box with an ellipse of at least one of the image's pixels. */
  private static Candidate ellipse(Rect2d box, SamView view, Size image) {
    Mask.Builder pixels = new Mask.Builder();
    int top = (int) Math.max(0, Math.min(image.height - 1, box.y));
    int bottom = (int) Math.max(top + 1, Math.min(image.height, Math.ceil(box.br().y)));
    double middle = box.x + box.width / 2;
    for (int y = top; y < bottom; y++) {
      double down = 2 * (y + 0.5 - top) / (bottom - top) - 1;
      double half = box.width / 2 * Math.sqrt(1 - down * down);
      int first = (int) Math.max(0, Math.min(image.width - 1, Math.rint(middle - half)));
      pixels.add(
          y, first, (int) Math.max(first + 1, Math.min(image.width, Math.rint(middle + half))));
    }
    return new Candidate(
        requireNonNull(pixels.build()), Candidate.Source.SAM_BOX, 0.5, 0.5, 0, view.zoom);
  }
}
