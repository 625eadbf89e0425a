package io.amrcv.thorough.internal;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.count.internal.ChosenObjects;
import io.amrcv.amr.count.internal.Example;
import io.amrcv.amr.count.internal.ThoroughModels;
import io.amrcv.models.Tensor;
import io.amrcv.opencv.Frame;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Rect2d;

/** Says which of an image's candidates are its objects. This is the quick half of counting. */
final class CandidateChoice implements ThoroughModels.Search {
  private final Backbones models;
  private final CandidateSearch search;
  private final int picture;
  private boolean closed;

  /** The last judgement, since a slider asks for the same one again and again. */
  private @Nullable Judgement last;

  private @Nullable Judgement withoutExamples;

  /** Each candidate's chance of being a wanted object, and the IoU that it would then have. */
  static final class Judgement {
    final String examples;
    final float[] chances;
    final float[] ious;

    Judgement(String examples, float[] chances, float[] ious) {
      this.examples = examples;
      this.chances = chances;
      this.ious = ious;
    }

    double promise(int candidate) {
      return chances[candidate] * ious[candidate] * ious[candidate];
    }
  }

  CandidateChoice(Backbones models, CandidateSearch search, int picture) {
    this.models = models;
    this.search = search;
    this.picture = picture;
  }

  @Override
  public boolean isOf(Frame frame) {
    return frame.fullSize().equals(search.encoded.size) && Pictures.checksum(frame) == picture;
  }

  @Override
  public synchronized Example example(Rect2d place, boolean isWanted) {
    return new Example(isWanted, picture, place, search.describer.describe(outline(place)));
  }

  private Candidate outline(Rect2d place) {
    if (place.width > 0) {
      return ExampleOutlines.inBox(search, place);
    }
    if (withoutExamples == null) {
      withoutExamples = judge(Collections.emptyList());
    }
    return ExampleOutlines.underClick(search, withoutExamples, place.tl());
  }

  @Override
  public synchronized ChosenObjects choose(
      List<Example> examples, double leastConfidence, Mat valid) {
    if (last == null || !last.examples.equals(examples.toString())) {
      last = judge(examples);
    }
    Judgement judgement = last;
    Selection selection = new Selection(search.encoded.size, valid);
    // Of two examples on one object, the later is the user's last word.
    for (int i = examples.size() - 1; i >= 0; i--) {
      Example example = examples.get(i);
      if (example.picture == picture) {
        selection.add(outline(example.place()).mask, example.isWanted ? 1 : Selection.REFUSED);
      }
    }
    List<Integer> chosen = selection.addAll(search.candidates, judgement, leastConfidence);
    Optional<ChosenObjects.Family> other =
        examples.isEmpty()
            ? Families.other(search, judgement, chosen, selection)
            : Optional.empty();
    return selection.finish(leastConfidence, search.encoded.tiles.get(0).sam.zoom, other);
  }

  private Judgement judge(List<Example> examples) {
    List<float[]> like = descriptions(examples, true);
    float[] chances = new float[search.candidates.size()];
    float[] ious = new float[chances.length];
    int[] eligible = ExampleRules.eligible(search, examples);
    if (eligible.length > 0) {
      List<float[]> shown = like.isEmpty() ? List.of(search.description(0)) : like;
      Map<String, Tensor> answers =
          models.choice.run(
              Map.of(
                  "candidates", search.descriptionsOf(eligible),
                  "overlaps", search.overlapsOf(eligible),
                  "examples", Vectors.stacked(shown, Describer.WIDTH),
                  "has_examples", Tensor.of(new float[] {like.isEmpty() ? 0 : 1}, 1)));
      for (int i = 0; i < eligible.length; i++) {
        chances[eligible[i]] = requireNonNull(answers.get("chance")).values()[i];
        ious[eligible[i]] = requireNonNull(answers.get("iou")).values()[i];
      }
    }
    List<float[]> unlike = descriptions(examples, false);
    if (!unlike.isEmpty()) {
      ExampleRules.discountUnlike(search, chances, like, unlike);
    }
    if (!like.isEmpty()) {
      ExampleRules.dropOtherColours(search, chances, like);
    }
    return new Judgement(examples.toString(), chances, ious);
  }

  private static List<float[]> descriptions(List<Example> examples, boolean wanted) {
    return examples.stream()
        .filter(example -> example.isWanted == wanted)
        .map(Example::description)
        .collect(Collectors.toList());
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      models.release();
    }
  }
}
