package io.amrcv.models.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server on the loopback interface, which answers as a test tells it to. */
final class TestHub implements AutoCloseable {
  /** The head of each request so far. */
  final List<String> requests = new CopyOnWriteArrayList<>();

  private final ServerSocket socket = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private volatile Answer[] answers = {};
  private int answered;

  interface Answer {
    void send(Exchange exchange) throws Exception;
  }

  record Exchange(String request, Socket client) {
    int from() {
      Matcher range = Pattern.compile("Range: bytes=(\\d+)-").matcher(request);
      return range.find() ? Integer.parseInt(range.group(1)) : 0;
    }

    OutputStream head(int status, String... headers) throws IOException {
      String lines = String.join("\r\n", headers) + (headers.length == 0 ? "" : "\r\n");
      String head = "HTTP/1.1 " + status + " X\r\nConnection: close\r\n" + lines + "\r\n";
      client.getOutputStream().write(head.getBytes(ISO_8859_1));
      return client.getOutputStream();
    }

    /** Promises the file from a place on, and sends at most so many bytes of it. */
    void part(byte[] file, int from, int most) throws IOException {
      String length = "Content-Length: " + (file.length - from);
      String range = "Content-Range: bytes " + from + "-" + (file.length - 1) + "/" + file.length;
      (from == 0 ? head(200, length) : head(206, length, range))
          .write(file, from, Math.min(most, file.length - from));
    }

    /** Sends nothing more until the client gives up. */
    int stall() throws IOException {
      return client.getInputStream().read();
    }
  }

  TestHub() throws IOException {
    start(
        () -> {
          try {
            while (true) {
              Socket client = socket.accept();
              start(() -> serve(client));
            }
          } catch (IOException closed) {
            // The test is over.
          }
        });
  }

  private static void start(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }

  String address() {
    return "http://127.0.0.1:" + socket.getLocalPort();
  }

  /** Sets the answers to the coming requests. The last is repeated. */
  synchronized void answer(Answer... inTurn) {
    answers = inTurn;
    answered = 0;
  }

  private synchronized Answer next(String request) {
    requests.add(request);
    return answers[Math.min(answered++, answers.length - 1)];
  }

  private void serve(Socket client) {
    try (client) {
      BufferedReader in =
          new BufferedReader(new InputStreamReader(client.getInputStream(), ISO_8859_1));
      String request = String.join("\n", in.lines().takeWhile(line -> !line.isEmpty()).toList());
      next(request).send(new Exchange(request, client));
    } catch (Exception clientLeft) {
      // What the client made of it is what the tests check.
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
