package io.amrcv.models.store;

import io.amrcv.opencv.internal.NeedsNioFiles;
import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Connects through the proxy that the usual variables name, which Java itself does not read. */
@NeedsNioFiles
final class Proxies {
  private Proxies() {}

  /** Where no variable names a proxy, Java's own settings apply. */
  static HttpURLConnection open(URI address, Environment environment) throws IOException {
    String variable = address.getScheme().toLowerCase(Locale.ROOT) + "_proxy";
    Optional<String> named =
        environment.get(variable, variable.toUpperCase(Locale.ROOT), "all_proxy", "ALL_PROXY");
    if (!named.isPresent()) {
      return (HttpURLConnection) address.toURL().openConnection();
    }
    if (isExempt(address, environment.get("no_proxy", "NO_PROXY").orElse(""))) {
      return (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    }
    URI proxy = parse(named.get().trim());
    boolean socks = proxy.getScheme().startsWith("socks");
    int port = proxy.getPort() >= 0 ? proxy.getPort() : socks ? 1080 : 80;
    Proxy route =
        new Proxy(
            socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
            InetSocketAddress.createUnresolved(proxy.getHost(), port));
    HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection(route);
    if (proxy.getUserInfo() != null) {
      connection.setAuthenticator(new ProxyLogin(proxy.getUserInfo()));
    }
    return connection;
  }

  static boolean isExempt(URI address, String noProxy) {
    String host = "." + address.getHost().toLowerCase(Locale.ROOT);
    return Stream.of(noProxy.toLowerCase(Locale.ROOT).split("[,\\s]+"))
        .map(entry -> "." + entry.replaceFirst("^\\*?\\.", ""))
        .anyMatch(
            entry ->
                entry.equals(".*")
                    || host.endsWith(entry)
                    || (host + ":" + address.getPort()).endsWith(entry));
  }

  private static URI parse(String text) throws Download.Refusal {
    try {
      URI proxy = new URI(text.contains("://") ? text : "http://" + text);
      if (proxy.getHost() != null
          && proxy.getPort() <= 0xFFFF
          && String.valueOf(proxy.getScheme()).matches("http|socks5h?")) {
        return proxy;
      }
    } catch (URISyntaxException e) {
      // Its message would quote the password.
    }
    throw new Download.Refusal("the proxy variable must be http://HOST:PORT or socks5://HOST:PORT");
  }

  /** Answers the proxy alone, so that no server can ask for its password. */
  @NeedsNioFiles
  private static final class ProxyLogin extends Authenticator {
    private final String[] login;
    private boolean answered;

    ProxyLogin(String userInfo) {
      login = userInfo.split(":", 2);
    }

    @Override
    protected @Nullable PasswordAuthentication getPasswordAuthentication() {
      // Java would offer a wrong password twenty times, which can lock an account.
      if (answered || getRequestorType() != RequestorType.PROXY) {
        return null;
      }
      answered = true;
      return new PasswordAuthentication(login[0], (login.length > 1 ? login[1] : "").toCharArray());
    }
  }
}
