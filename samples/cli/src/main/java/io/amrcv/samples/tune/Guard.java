package io.amrcv.samples.tune;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;

/**
 * Lets in only the user's own page: other users of the machine and other web sites lack the token.
 */
final class Guard {
  static final int LARGEST_REQUEST = 1 << 20;

  private static final int TOO_LARGE = 413;

  final String token;

  Guard() {
    byte[] random = new byte[16];
    new SecureRandom().nextBytes(random);
    token = HexFormat.of().formatHex(random);
  }

  void check(Context request) {
    request
        .header(
            "Content-Security-Policy",
            "default-src 'self'; img-src 'self' blob: data:; frame-ancestors 'none'; base-uri"
                + " 'none'")
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "same-origin")
        .header("Cache-Control", "no-store");
    String host = String.valueOf(request.header("Host"));
    String origin = request.header("Origin");
    String port = ":" + request.req().getLocalPort();
    String[] steps = request.path().split("/", 3);
    if (!(host.equals("127.0.0.1" + port) || host.equals("localhost" + port))
        || (origin != null && !origin.equals("http://" + host))
        || steps.length < 2
        || !MessageDigest.isEqual(steps[1].getBytes(UTF_8), token.getBytes(UTF_8))) {
      throw new ForbiddenResponse("open the address that amr tune printed");
    }
    if (request.req().getContentLengthLong() > LARGEST_REQUEST) {
      throw tooLarge();
    }
  }

  /** A request that is sent in chunks states no length. */
  static byte[] body(Context request) throws IOException {
    byte[] body = request.bodyInputStream().readNBytes(LARGEST_REQUEST + 1);
    if (body.length > LARGEST_REQUEST) {
      throw tooLarge();
    }
    return body;
  }

  private static HttpResponseException tooLarge() {
    return new HttpResponseException(TOO_LARGE, "a request may have at most 1 MB");
  }
}
