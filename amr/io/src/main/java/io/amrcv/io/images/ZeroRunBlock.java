package io.amrcv.io.images;

import java.util.Arrays;

/**
 * Writes bytes that are nearly all 0, as filtered labels are, as one Deflate block of the fixed
 * codes (RFC 1951). It looks for no repeats but those of 0, which zlib is slow to pass over.
 */
final class ZeroRunBlock {
  private static final int END = 256;
  private static final int SHORTEST_COPY = 3;
  private static final int LONGEST_COPY = 258;
  private static final int LONGEST_COPY_SYMBOL = 285;
  private static final byte[] ZEROS = new byte[LONGEST_COPY];

  private ZeroRunBlock() {}

  static byte[] of(byte[] bytes, boolean endsStream) {
    DeflateBits out = new DeflateBits(bytes.length / 64);
    out.put(0b010, 3);
    for (int at = 0; at < bytes.length; ) {
      int run = at > 0 && bytes[at - 1] == 0 ? zerosAt(bytes, at) : 0;
      if (run < SHORTEST_COPY) {
        putSymbol(bytes[at++] & 0xFF, out);
      } else {
        putCopy(run, out);
        at += run;
      }
    }
    putSymbol(END, out);
    return out.finish(endsStream);
  }

  private static int zerosAt(byte[] bytes, int at) {
    int most = Math.min(LONGEST_COPY, bytes.length - at);
    int other = Arrays.mismatch(bytes, at, at + most, ZEROS, 0, most);
    return other < 0 ? most : other;
  }

  /** Repeats the last byte, for which the distance's code is five bits of 0. */
  private static void putCopy(int length, DeflateBits out) {
    if (length == LONGEST_COPY) {
      putSymbol(LONGEST_COPY_SYMBOL, out);
    } else {
      int excess = length - SHORTEST_COPY;
      int extraBits = Math.max(0, 29 - Integer.numberOfLeadingZeros(excess));
      putSymbol(END + 1 + 4 * extraBits + (excess >> extraBits), out);
      out.put(excess & ((1 << extraBits) - 1), extraBits);
    }
    out.put(0, 5);
  }

  /** The table in section 3.2.6. */
  private static void putSymbol(int symbol, DeflateBits out) {
    if (symbol < 144) {
      out.putCode(0x30 + symbol, 8);
    } else if (symbol < END) {
      out.putCode(0x190 + symbol - 144, 9);
    } else if (symbol < 280) {
      out.putCode(symbol - END, 7);
    } else {
      out.putCode(0xC0 + symbol - 280, 8);
    }
  }
}
