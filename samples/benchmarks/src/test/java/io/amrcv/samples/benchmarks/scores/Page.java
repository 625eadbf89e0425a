package io.amrcv.samples.benchmarks.scores;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Needs;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A page of the docs, whose figures are compared with the data file. */
final class Page {
  private static final Pattern SLOT = Pattern.compile("\\{(\\S+) ([^}]+)}");
  private static final Pattern SCORE_IN_A_CELL =
      Pattern.compile("(?<=\\| |\\d; )\\d\\.\\d+(?= \\||; |, [a-zG])");

  final String text;

  private final BiFunction<String, String, Double> scores;
  private final Set<Integer> compared = new HashSet<>();
  private final List<String> faults = new ArrayList<>();

  /** The function gives a group's score, or null. */
  Page(String file, BiFunction<String, String, Double> scores) throws IOException {
    text = Files.readString(Needs.ROOT.resolve(file));
    this.scores = scores;
  }

  /**
   * Expects these words on the page. {@code {GROUP SCORE}} stands for that score, or its mean over
   * the group, rounded to as many digits as the page gives.
   */
  Page says(String words) {
    String pattern =
        Stream.of(SLOT.split(words, -1))
            .map(part -> Pattern.quote(part).replace(" ", "\\E\\s+\\Q"))
            .collect(Collectors.joining("(\\d\\.\\d+)"));
    Matcher found = Pattern.compile(pattern).matcher(text);
    if (!found.find()) {
      faults.add("the page lacks: " + words);
      return this;
    }
    List<MatchResult> slots = SLOT.matcher(words).results().toList();
    for (int i = 0; i < slots.size(); i++) {
      BigDecimal stated = new BigDecimal(found.group(i + 1));
      Double value = scores.apply(slots.get(i).group(1), slots.get(i).group(2));
      double rounding = stated.ulp().doubleValue() / 2 + 1e-9;
      if (value == null || Math.abs(value - stated.doubleValue()) > rounding) {
        faults.add(slots.get(i).group() + " is " + value + ", but the page says " + stated);
      }
      compared.add(found.start(i + 1));
    }
    return this;
  }

  /** Fails on any difference, and on any score in a table that nothing was compared with. */
  void andNoOtherScores() {
    SCORE_IN_A_CELL
        .matcher(text)
        .results()
        .filter(cell -> !compared.contains(cell.start()))
        .map(cell -> text.substring(text.lastIndexOf('\n', cell.start()) + 1, cell.end()))
        .forEach(row -> faults.add("no measurement is named for: " + row));
    assertThat(faults).isEmpty();
  }
}
