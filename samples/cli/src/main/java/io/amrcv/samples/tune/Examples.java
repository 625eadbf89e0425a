package io.amrcv.samples.tune;

import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Teaches the pipeline its kind, one example at a time. The pipeline stores the kind, and this
 * remembers where the examples of this run lay, to show them and to take them back.
 */
final class Examples {
  /** The place is x and y of a click, or of two opposite corners of a box. */
  @SuppressWarnings("ArrayRecordComponent") // It is read once, and never compared.
  record Request(int @Nullable [] place, boolean unlike) {}

  record Example(int image, Marking place, boolean unlike) {}

  /** The kind that there was before the last of these examples, or "". */
  private record Lesson(List<Example> examples, String before) {}

  private final Tuning tuning;
  private final Desk desk;

  /** By the kind that each gave, so they follow the pipeline through a switch or a fit. */
  private final Map<String, Lesson> lessons = new ConcurrentHashMap<>();

  Examples(Tuning tuning, Desk desk) {
    this.tuning = tuning;
    this.desk = desk;
  }

  private static String kindOf(Pipeline pipeline) {
    return pipeline.settings().getOrDefault("kind", "");
  }

  /** Returns those of this run from which the pipeline has its kind. */
  List<Example> of(Pipeline pipeline) {
    Lesson lesson = lessons.get(kindOf(pipeline));
    return lesson == null ? List.of() : lesson.examples;
  }

  synchronized void add(int image, Request request) throws IOException {
    int[] place = request.place == null ? new int[0] : request.place;
    Require.that(
        place.length == 2 || place.length == 4, "an example needs an x and a y, or two corners");
    Example example =
        new Example(image, Marking.of(Edits.checked(new int[][] {place})[0]), request.unlike);
    Pipeline pipeline = tuning.pipeline();
    String before = kindOf(pipeline);
    List<Example> all = new ArrayList<>(of(pipeline));
    all.add(example);
    ObjectKind kind;
    if (Tuning.isThorough(pipeline)) {
      kind = desk.thoroughKindOf(image, pipeline, example.place.prompt(), !example.unlike);
      if (!before.isEmpty() && ObjectKind.parse(before).isThorough()) {
        kind = ObjectKind.parse(before).plus(kind);
      } else {
        all = List.of(example);
      }
    } else {
      Require.that(!example.unlike, "only the thorough counter takes counter-examples");
      // A quick kind is learned against the other things of one image.
      all.removeIf(other -> other.image != image);
      List<Prompt> prompts = all.stream().map(each -> each.place.prompt()).toList();
      kind = desk.quickKindOf(image, pipeline.without("kind"), prompts);
    }
    tuning.set(pipeline.with("kind", kind.toString()));
    lessons.putIfAbsent(kind.toString(), new Lesson(all, before));
  }

  synchronized void takeBack() throws IOException {
    Pipeline pipeline = tuning.pipeline();
    Lesson last = lessons.get(kindOf(pipeline));
    if (last != null) {
      tuning.set(
          last.before.isEmpty() ? pipeline.without("kind") : pipeline.with("kind", last.before));
      lessons.remove(kindOf(pipeline));
    }
  }

  /** Brings back objects of every kind. */
  synchronized void clear() throws IOException {
    Pipeline pipeline = tuning.pipeline();
    tuning.set(pipeline.without("kind"));
    Lesson lesson = lessons.remove(kindOf(pipeline));
    while (lesson != null) {
      lesson = lessons.remove(lesson.before);
    }
  }
}
