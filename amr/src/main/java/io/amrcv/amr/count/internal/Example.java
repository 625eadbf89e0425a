package io.amrcv.amr.count.internal;

import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import org.opencv.core.Rect2d;

/** A thing that a user pointed at, as the large models describe it. It is immutable. */
public final class Example {
  /** The length of a description, which is part of version 2 of a kind's text. */
  public static final int WIDTH = 769;

  /** False for a counter-example. */
  public final boolean isWanted;

  /** The checksum of its picture. In that picture it is found again, and settles its own place. */
  public final int picture;

  /** The user's box, or a click as a box of no size. */
  private final Rect2d place;

  private final float[] description;

  public Example(boolean isWanted, int picture, Rect2d place, float[] description) {
    this.isWanted = isWanted;
    this.picture = picture;
    this.place = place.clone();
    this.description = description.clone();
  }

  public Rect2d place() {
    return place.clone();
  }

  public float[] description() {
    return description.clone();
  }

  /** Returns the diameter of a disc with its area, which is the description's tenth number. */
  public double diameter() {
    return 2 * Math.sqrt(description[9] / Math.PI);
  }

  /** Reads what {@link #toString} wrote. */
  public static Example parse(String text) {
    String[] words = text.split(" ", -1);
    Checks.that(words.length == 6 + WIDTH, "an example is cut short, or too long");
    Checks.that(words[0].matches("like|unlike"), "an example begins with neither like nor unlike");
    float[] numbers = new float[4 + WIDTH];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = Float.parseFloat(words[2 + i]);
      Checks.that(Math.abs(numbers[i]) < 1e12, "an example holds the number %s", numbers[i]);
    }
    Example example =
        new Example(
            words[0].equals("like"),
            Integer.parseInt(words[1]),
            new Rect2d(numbers[0], numbers[1], numbers[2], numbers[3]),
            Arrays.copyOfRange(numbers, 4, numbers.length));
    Checks.positive("an example's diameter", example.diameter());
    return example;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(isWanted ? "like " : "unlike ").append(picture);
    for (double number : new double[] {place.x, place.y, place.width, place.height}) {
      text.append(' ').append((float) number);
    }
    for (float number : description) {
      text.append(' ').append(number);
    }
    return text.toString();
  }
}
