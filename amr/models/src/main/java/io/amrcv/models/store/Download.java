package io.amrcv.models.store;

import io.amrcv.models.internal.Sha256;
import io.amrcv.opencv.internal.NeedsNioFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.LongConsumer;

/**
 * Completes a partial file from a server, and checks it. What has arrived stays for the next try,
 * unless it proves wrong. It uses HttpURLConnection, since HttpClient cannot time a stalled body.
 */
@NeedsNioFiles
final class Download {
  /** How many tries in a row may end without coming further than any before. */
  private static final int FUTILE_TRIES = 3;

  private static final int PAUSE_MILLIS = 250;
  private static final int MOST_REDIRECTS = 10;
  private static final int RANGE_NOT_SATISFIABLE = 416;
  private static final int TOO_MANY_REQUESTS = 429;

  /** A failure that trying again would not mend. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
      super(reason);
    }
  }

  private final HubModel model;
  private final String address;
  private final Environment environment;
  private final int timeoutMillis;
  private final LongConsumer progress;

  Download(HubModel model, Environment environment, LongConsumer progress) throws IOException {
    this.model = model;
    address = environment.mirror().map(model::urlOn).orElse(model.url());
    this.environment = environment;
    this.progress = progress;
    timeoutMillis = environment.timeoutMillis();
  }

  /** The caller holds the {@link FetchLock}. */
  void into(Path part) throws IOException {
    boolean inherited = part.toFile().length() > 0;
    String found = complete(part);
    if (inherited && !found.equals(model.sha256())) {
      // The fault may lie in what an earlier run left.
      Files.delete(part);
      found = complete(part);
    }
    if (!found.equals(model.sha256())) {
      Files.delete(part);
      throw new Refusal("the server's file has the SHA-256 " + found + ", not " + model.sha256());
    }
  }

  /** Returns the SHA-256 of the whole. */
  private String complete(Path part) throws IOException {
    try (FileChannel file =
        FileChannel.open(part, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      long furthest = file.size();
      for (int futile = 0; file.size() < model.size(); ) {
        try {
          append(file);
        } catch (IOException e) {
          if (e instanceof Refusal || !file.isOpen()) {
            throw e;
          }
          futile = file.size() > furthest ? 0 : futile + 1;
          furthest = Math.max(furthest, file.size());
          if (futile == FUTILE_TRIES) {
            throw new IOException(explain(e), e);
          }
          pause(PAUSE_MILLIS * futile * futile);
        }
      }
      file.force(false);
    }
    return Sha256.of(part.toFile());
  }

  private String explain(IOException e) {
    if (e instanceof SocketTimeoutException) {
      return "the server sent nothing for " + timeoutMillis / 1000.0 + " seconds";
    }
    return e instanceof UnknownHostException
        ? "the host " + e.getMessage() + " cannot be found"
        : e.getMessage() == null ? e.toString() : e.getMessage();
  }

  private void append(FileChannel file) throws IOException {
    HttpURLConnection response = request(file.size());
    try {
      acceptRange(response, file);
      file.position(file.size());
      progress.accept(file.position());
      byte[] block = new byte[1 << 16];
      try (InputStream in = response.getInputStream()) {
        while (file.position() < model.size()) {
          int count =
              in.read(block, 0, (int) Math.min(block.length, model.size() - file.position()));
          if (count < 0) {
            throw new IOException(
                "the server stopped after " + file.position() + " of " + model.size() + " bytes");
          }
          for (ByteBuffer rest = ByteBuffer.wrap(block, 0, count); rest.hasRemaining(); ) {
            file.write(rest);
          }
          progress.accept(file.position());
        }
      }
    } finally {
      response.disconnect();
    }
  }

  /** Throws unless the body continues the file, which is emptied if the body is the whole. */
  private void acceptRange(HttpURLConnection response, FileChannel file) throws IOException {
    int status = response.getResponseCode();
    if (status == HttpURLConnection.HTTP_OK) {
      long length = response.getContentLengthLong();
      if (length >= 0 && length != model.size()) {
        throw new Refusal("the server's file has " + length + " bytes, not " + model.size());
      }
      file.truncate(0);
    } else if (status == HttpURLConnection.HTTP_PARTIAL || status == RANGE_NOT_SATISFIABLE) {
      String range = String.valueOf(response.getHeaderField("Content-Range"));
      if (!range.matches("bytes " + file.size() + "-\\d+/(\\*|" + model.size() + ")")) {
        file.truncate(0);
        throw new IOException("the server did not send the part that was asked for");
      }
    } else {
      boolean byProxy = status == HttpURLConnection.HTTP_PROXY_AUTH;
      String reason = (byProxy ? "the proxy" : "the server") + " answered with HTTP " + status;
      boolean passing =
          status >= HttpURLConnection.HTTP_INTERNAL_ERROR
              || status == HttpURLConnection.HTTP_CLIENT_TIMEOUT
              || status == TOO_MANY_REQUESTS;
      throw passing ? new IOException(reason) : new Refusal(reason);
    }
  }

  /** Follows redirects itself, since each may change the protocol and the proxy. */
  private HttpURLConnection request(long from) throws IOException {
    URI place = resolve(URI.create(""), address, "HF_ENDPOINT");
    for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
      HttpURLConnection connection = Proxies.open(place, environment);
      connection.setConnectTimeout(timeoutMillis);
      connection.setReadTimeout(timeoutMillis);
      connection.setInstanceFollowRedirects(false);
      connection.setUseCaches(false);
      connection.setRequestProperty("Accept", "*/*");
      connection.setRequestProperty("Accept-Encoding", "identity");
      if (from > 0) {
        connection.setRequestProperty("Range", "bytes=" + from + "-");
      }
      if (connection.getResponseCode() / 100 != 3) {
        return connection;
      }
      String next = String.valueOf(connection.getHeaderField("Location"));
      connection.disconnect();
      place = resolve(place, next, "the server's redirect");
    }
    throw new Refusal("the server redirects without end");
  }

  private static URI resolve(URI base, String reference, String source) throws Refusal {
    try {
      URI place = base.resolve(reference);
      if (place.getHost() != null
          && place.getPort() <= 0xFFFF
          && String.valueOf(place.getScheme()).matches("(?i)https?")) {
        return place;
      }
    } catch (IllegalArgumentException e) {
      // Its message would quote a signed address.
    }
    throw new Refusal(source + " is not an http or https address");
  }

  static void pause(int millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("it was interrupted");
    }
  }
}
