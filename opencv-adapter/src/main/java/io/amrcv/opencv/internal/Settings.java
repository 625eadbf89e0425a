package io.amrcv.opencv.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A pipeline's settings as text, by name. A value is checked when it is read. An instance is
 * immutable.
 */
public final class Settings {
  public static final Settings NONE = new Settings(Collections.emptyMap());

  private final Map<String, String> values;

  public Settings(Map<String, String> values) {
    this.values = Collections.unmodifiableMap(new TreeMap<>(values));
  }

  public Map<String, String> all() {
    return values;
  }

  public Settings with(String name, String value) {
    Map<String, String> changed = new HashMap<>(values);
    changed.put(name, value);
    return new Settings(changed);
  }

  public Settings without(Collection<String> names) {
    Map<String, String> changed = new HashMap<>(values);
    changed.keySet().removeAll(names);
    return new Settings(changed);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** Returns one of the choices, which are in lower case; the first is the default. */
  public String choice(String name, String... choices) {
    String chosen = text(name).orElse(choices[0]).toLowerCase(Locale.ROOT);
    Checks.that(
        Arrays.asList(choices).contains(chosen),
        "%s is '%s'; it must be one of %s",
        name,
        chosen,
        Arrays.asList(choices));
    return chosen;
  }

  public boolean isOn(String name) {
    return choice(name, "false", "true").equals("true");
  }

  public Optional<Integer> whole(String name) {
    return parsed(name, "a whole number", Integer::valueOf);
  }

  public Optional<Double> number(String name) {
    return parsed(name, "a number", Double::valueOf);
  }

  /**
   * Reads {@code count} numbers with a comma, a colon or an x between them. One stands for all of
   * three.
   */
  public Optional<double[]> numbers(String name, int count) {
    return parsed(
        name,
        count + " numbers",
        text -> {
          String[] words = text.split("[,:xX]", -1);
          if (words.length != count && (words.length != 1 || count != 3)) {
            throw new NumberFormatException();
          }
          return IntStream.range(0, count)
              .mapToDouble(i -> Double.parseDouble(words[i % words.length]))
              .toArray();
        });
  }

  private <T> Optional<T> parsed(String name, String needed, Function<String, T> parser) {
    try {
      return text(name).map(String::trim).map(parser);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          name + " is '" + values.get(name) + "'; it must be " + needed, e);
    }
  }
}
