package io.amrcv.models.store;

import io.amrcv.opencv.internal.NeedsNioFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The variables that the hub's Python client reads, with its defaults. An empty one is unset. */
@NeedsNioFiles
final class Environment {
  private static final int TIMEOUT_SECONDS = 30;

  private final Map<String, String> variables;

  Environment(Map<String, String> variables) {
    this.variables = variables;
  }

  /** Returns the first of these that is set. */
  Optional<String> get(String... names) {
    return Stream.of(names)
        .map(variables::get)
        .filter(Objects::nonNull)
        .filter(value -> !value.trim().isEmpty())
        .findFirst();
  }

  Optional<Path> folder(String... names) {
    return get(names)
        .map(path -> path.matches("(?s)~([/\\\\].*)?") ? home() + path.substring(1) : path)
        .map(Paths::get);
  }

  private String home() {
    boolean windows = System.getProperty("os.name", "").startsWith("Windows");
    return get(windows ? "USERPROFILE" : "HOME").orElse(System.getProperty("user.home", ""));
  }

  Path userCache() {
    return folder("XDG_CACHE_HOME").orElseGet(() -> Paths.get(home(), ".cache"));
  }

  Path hubCache() {
    return folder("HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE")
        .orElseGet(
            () ->
                folder("HF_HOME")
                    .orElseGet(() -> userCache().resolve("huggingface"))
                    .resolve("hub"));
  }

  /** It may hold a secret, so no message quotes it. */
  Optional<String> mirror() {
    return get("HF_ENDPOINT").map(address -> address.trim().replaceFirst("/+$", ""));
  }

  boolean isOffline() {
    return get("HF_HUB_OFFLINE").orElse("").matches("(?i)1|on|yes|true");
  }

  int timeoutMillis() throws IOException {
    String text = get("HF_HUB_DOWNLOAD_TIMEOUT").orElse("" + TIMEOUT_SECONDS).trim();
    int millis = text.matches("\\d+(\\.\\d+)?") ? (int) (1000 * Double.parseDouble(text)) : 0;
    if (millis == 0) {
      throw new IOException("HF_HUB_DOWNLOAD_TIMEOUT is " + text + "; it must be seconds above 0");
    }
    return millis;
  }
}
