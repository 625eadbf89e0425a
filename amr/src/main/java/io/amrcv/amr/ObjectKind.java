package io.amrcv.amr;

import io.amrcv.amr.count.internal.Example;
import io.amrcv.amr.count.internal.GaussianPrototype;
import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a few examples taught of the objects to count: their size, colour, mottling and shape, and
 * how the other things in their image differed. {@link ObjectCounter#kindOf} makes one. It is
 * immutable, and {@link #toString} and {@link #parse} store it as one line of text. A thorough
 * counter's kind holds how the large models see each example, in about 9 kB, and serves only
 * thorough counters.
 *
 * <pre>{@code
 * try (ObjectCounter any = ObjectCounter.builder().build()) {
 *   ObjectKind beans = any.kindOf(Capture.of(image), List.of(new Point(120, 80)));
 *   ObjectCounter counter = ObjectCounter.builder().like(beans).build();
 * }
 * }</pre>
 */
public final class ObjectKind {
  private static final String QUICK = "1";
  private static final String THOROUGH = "2";

  final List<GaussianPrototype> prototypes;
  final List<Example> examples;
  private final double diameter;
  private final String text;

  private ObjectKind(String text) {
    String[] parts = text.split(";", -1);
    Checks.that(
        parts[0].equals(QUICK) || parts[0].equals(THOROUGH),
        "it does not begin with %s or %s, the versions that this release reads",
        QUICK,
        THOROUGH);
    Checks.that(parts.length >= 3, "it is cut short");
    diameter = Checks.positive("its diameter", Double.parseDouble(parts[1]));
    List<String> rest = Arrays.asList(parts).subList(2, parts.length);
    List<String> none = Collections.emptyList();
    boolean isQuick = parts[0].equals(QUICK);
    prototypes =
        (isQuick ? rest : none).stream().map(GaussianPrototype::parse).collect(Collectors.toList());
    examples = (isQuick ? none : rest).stream().map(Example::parse).collect(Collectors.toList());
    this.text = text;
  }

  /** Goes by way of the text, so that a stored kind decides exactly as a fresh one does. */
  static ObjectKind of(double diameter, List<GaussianPrototype> prototypes) {
    return new ObjectKind(
        String.format(Locale.ROOT, "%s;%.2f;", QUICK, diameter)
            + prototypes.stream()
                .map(GaussianPrototype::toString)
                .collect(Collectors.joining(";")));
  }

  static ObjectKind of(List<Example> examples) {
    boolean anyWanted = examples.stream().anyMatch(example -> example.isWanted);
    double logDiameter =
        examples.stream()
            .filter(example -> example.isWanted == anyWanted)
            .collect(Collectors.averagingDouble(example -> Math.log(example.diameter())));
    return new ObjectKind(
        String.format(Locale.ROOT, "%s;%.2f;", THOROUGH, Math.exp(logDiameter))
            + examples.stream().map(Example::toString).collect(Collectors.joining(";")));
  }

  /** Returns whether a thorough counter learned it, so that only such a one can use it. */
  public boolean isThorough() {
    return !examples.isEmpty();
  }

  /**
   * Returns the kind that the examples of both teach, so they may come from several images. Where
   * two of them lie on one object, the other kind's decides.
   *
   * @throws IllegalArgumentException unless both are thorough, and have at most 100 examples
   *     together
   */
  public ObjectKind plus(ObjectKind other) {
    Checks.that(
        isThorough() && Checks.present("other", other).isThorough(),
        "only kinds that a thorough counter learned can be joined");
    List<Example> both = new ArrayList<>(examples);
    both.addAll(other.examples);
    Checks.between("the number of examples", both.size(), 1, ObjectCounter.MOST_EXAMPLES);
    return of(both);
  }

  /** Reads what {@link #toString} wrote, in this release or an earlier one. */
  public static ObjectKind parse(String text) {
    Checks.present("text", text);
    try {
      return new ObjectKind(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("this is no kind of object: " + e.getMessage(), e);
    }
  }

  /** Returns the examples' typical diameter, in pixels. */
  public double diameter() {
    return diameter;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ObjectKind && text.equals(((ObjectKind) other).text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
