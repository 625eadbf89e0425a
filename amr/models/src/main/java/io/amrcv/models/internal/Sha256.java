package io.amrcv.models.internal;

import io.amrcv.opencv.internal.Checks;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;

/** SHA-256 as 64 hexadecimal digits in lower case. */
public final class Sha256 {
  private Sha256() {}

  /** Returns a user's checksum in our form, or throws if it is none. */
  public static String parse(String text) {
    Checks.that(
        Checks.present("sha256", text).matches("[0-9a-fA-F]{64}"),
        "sha256 is %s; 64 hexadecimal digits are needed",
        text);
    return text.toLowerCase(Locale.ROOT);
  }

  public static String of(byte[] bytes) {
    return hex(start().digest(bytes));
  }

  public static String of(File file) throws IOException {
    MessageDigest digest = start();
    try (InputStream in = new FileInputStream(file)) {
      byte[] block = new byte[1 << 16];
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        digest.update(block, 0, count);
      }
    }
    return hex(digest.digest());
  }

  private static MessageDigest start() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no SHA-256", e);
    }
  }

  private static String hex(byte[] digest) {
    return String.format(Locale.ROOT, "%064x", new BigInteger(1, digest));
  }
}
