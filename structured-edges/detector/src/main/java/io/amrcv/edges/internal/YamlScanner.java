package io.amrcv.edges.internal;

import io.amrcv.opencv.internal.Checks;
import java.io.IOException;
import java.io.Reader;
import java.util.stream.DoubleStream;

/**
 * Streams the keys and numbers of OpenCV's YAML dialect, which general libraries reject. Nesting
 * does not matter in a model, so lists are flattened.
 */
final class YamlScanner {
  private static final int MAX_TOKEN = 256;
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private final Reader in;
  private final char[] buffer = new char[1 << 16];
  private final char[] token = new char[MAX_TOKEN];
  private int position;
  private int limit;
  private int length;
  private int openBrackets;
  private int line = 1;
  private boolean isKey;

  YamlScanner(Reader in) {
    this.in = in;
  }

  /** Moves to the next key or value, and returns false at the end. */
  boolean next() throws IOException {
    length = 0;
    while (true) {
      int c = position < limit ? buffer[position++] : refill();
      if (c > ' '
          && c != ','
          && c != ':'
          && c != '['
          && c != ']'
          && c != '{'
          && c != '}'
          && c != '#'
          && c != 0xFEFF) {
        if (length == MAX_TOKEN) {
          throw new IllegalArgumentException("line " + line + " holds an overlong word");
        }
        token[length++] = (char) c;
        continue;
      }
      if (length > 0 && !isMarker()) {
        isKey = c == ':';
        position -= c < 0 ? 0 : 1;
        return true;
      }
      length = 0;
      if (c < 0) {
        Checks.that(openBrackets == 0, "it is truncated: a list is never closed");
        return false;
      }
      openBrackets += c == '[' ? 1 : c == ']' ? -1 : 0;
      if (c == '#') {
        skipLine();
      }
      line += c == '\n' || c == '#' ? 1 : 0;
    }
  }

  /** A list item's dash, or the start or the end of the document. */
  private boolean isMarker() {
    return (token[0] == '-' || token[0] == '.')
        && (length == 1 || (length == 3 && token[1] == token[0] && token[2] == token[0]));
  }

  private void skipLine() throws IOException {
    int c = 0;
    while (c >= 0 && c != '\n' && c != '\r') {
      c = position < limit ? buffer[position++] : refill();
    }
    line -= c == '\r' ? 1 : 0;
  }

  private int refill() throws IOException {
    limit = in.read(buffer);
    position = 1;
    return limit < 0 ? -1 : buffer[0];
  }

  boolean isKey() {
    return isKey;
  }

  String text() {
    return new String(token, 0, length).replace("\"", "").replace("'", "");
  }

  int integer() {
    double value = number();
    if (value != (int) value) {
      throw notA("whole number");
    }
    return (int) value;
  }

  double number() {
    int at = token[0] == '-' || token[0] == '+' ? 1 : 0;
    long digits = 0;
    int count = 0;
    int point = -1;
    for (;
        at < length && ((token[at] >= '0' && token[at] <= '9') || (token[at] == '.' && point < 0));
        at++) {
      if (token[at] == '.') {
        point = count;
      } else {
        digits = 10 * digits + token[at] - '0';
        count++;
      }
    }
    int exponent = point < 0 ? 0 : point - count;
    try {
      if (at < length && count > 0 && (token[at] == 'e' || token[at] == 'E')) {
        exponent += Integer.parseInt(new String(token, at + 1, length - at - 1));
        at = length;
      }
      // Within these bounds both operands are exact, so one division rounds correctly.
      if (at == length
          && count > 0
          && count <= 15
          && exponent <= 0
          && exponent > -POWERS_OF_TEN.length) {
        double value = exponent == 0 ? (double) digits : digits / POWERS_OF_TEN[-exponent];
        return token[0] == '-' ? -value : value;
      }
      return Double.parseDouble(
          text().replaceFirst("(?i)\\.?inf$", "Infinity").replaceFirst("(?i)^\\.?nan$", "NaN"));
    } catch (NumberFormatException e) {
      throw notA("number");
    }
  }

  private IllegalArgumentException notA(String kind) {
    return new IllegalArgumentException(
        "line " + line + " holds '" + text() + "' where a " + kind + " belongs");
  }
}
