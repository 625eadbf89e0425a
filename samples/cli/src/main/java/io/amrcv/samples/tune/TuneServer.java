package io.amrcv.samples.tune;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Require;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.util.JavalinBindException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Serves the page on loopback. Requests name an image by its number, and never by a path. */
public final class TuneServer implements AutoCloseable {
  private static final List<String> SCRIPTS =
      List.of(
          "page.js",
          "server.js",
          "viewer.js",
          "tools.js",
          "controls.js",
          "dom.js",
          "queue.js",
          "strip.js",
          "panel.js",
          "marked.js",
          "thorough.js");
  private static final int THUMBNAIL = 200;
  private static final int LARGEST_PNG = 2_000_000;
  private static final int BAD_REQUEST = 400;

  private record Entry(String name, boolean corrected) {}

  private final ObjectMapper json = new ObjectMapper();
  private final Guard guard = new Guard();
  private final Album album;
  private final Tuning tuning;
  private final Desk desk;
  private final Fitting fitting;
  private final ThoroughCounting thorough;
  private final Examples examples;
  private final Export export;
  private final Javalin server;

  /** Starts at once. Port 0 is any free one, and null steps are the fitter's default. */
  public TuneServer(
      Album album,
      Tuning tuning,
      LargeModels models,
      int port,
      @Nullable Integer fitSteps,
      int threads)
      throws IOException {
    this.album = album;
    this.tuning = tuning;
    thorough = new ThoroughCounting(album, tuning, models, threads);
    desk = new Desk(album, thorough, threads);
    examples = new Examples(tuning, desk);
    export = new Export(album, desk, thorough, models, threads);
    fitting = new Fitting(album, desk, tuning, thorough, fitSteps, threads);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.router.ignoreTrailingSlashes = false;
              addRoutes(config.routes);
            });
    try {
      server.start("127.0.0.1", port);
    } catch (JavalinBindException e) {
      throw new IOException(
          "port " + port + " is in use, or not allowed; choose another with --port", e);
    }
  }

  public String address() {
    return "http://127.0.0.1:" + server.port() + "/" + guard.token + "/";
  }

  private void addRoutes(RoutesConfig routes) {
    String root = "/" + guard.token + "/";
    routes.before(guard::check);
    routes.get("/" + guard.token, request -> request.redirect(root));
    routes.get(root, request -> sendFile(request, "index.html", "text/html"));
    routes.get(root + "page.css", request -> sendFile(request, "page.css", "text/css"));
    for (String name : SCRIPTS) {
      routes.get(root + name, request -> sendFile(request, name, "text/javascript"));
    }
    routes.get(root + "state", this::sendState);
    routes.post(root + "settings", this::changeSettings);
    routes.get(root + "images/{image}/picture/{stage}", this::sendPicture);
    routes.get(
        root + "images/{image}/hierarchy",
        request -> send(request, desk.hierarchy(image(request), tuning.pipeline())));
    routes.get(root + "images/{image}/labels", this::sendLabels);
    routes.post(root + "images/{image}/edit", this::edit);
    routes.post(root + "images/{image}/mark", this::mark);
    routes.post(root + "images/{image}/warm-up", this::warmUp);
    routes.post(root + "images/{image}/example", this::addExample);
    routes.post(root + "examples/{action}", this::removeExamples);
    routes.post(root + "counter/{counter}", this::switchCounter);
    routes.post(root + "job/{job}", this::switchJob);
    routes.post(root + "fit/{action}", this::steerFit);
    routes.post(root + "export", request -> send(request, export.write(tuning.pipeline())));
    routes.post(root + "export/stop", this::stopExport);
    routes.get(
        root + "tuned.amrp",
        request ->
            request
                .contentType("application/octet-stream")
                .result(Files.readAllBytes(Export.pipelineFile(album))));
    routes.exception(
        Exception.class,
        (e, request) ->
            request.status(BAD_REQUEST).contentType("text/plain; charset=utf-8").result(reason(e)));
  }

  private static String reason(Exception e) {
    return e instanceof JacksonException
        ? "the request is not of the right form"
        : e instanceof IOException io ? UserPaths.reason(io) : String.valueOf(e.getMessage());
  }

  private int image(Context request) {
    String number = request.pathParam("image");
    if (!number.matches("\\d{1,9}") || Integer.parseInt(number) >= album.size()) {
      throw new NotFoundResponse("there is no such image");
    }
    return Integer.parseInt(number);
  }

  private void send(Context request, Object value) throws IOException {
    request.contentType("application/json").result(json.writeValueAsBytes(value));
  }

  private static void sendFile(Context request, String name, String type) {
    request
        .contentType(type + "; charset=utf-8")
        .result(TuneServer.class.getResourceAsStream(name));
  }

  private void sendLabels(Context request) throws IOException {
    boolean corrected = request.queryParam("corrected") != null;
    send(request, desk.labels(image(request), tuning.pipeline(), corrected));
  }

  private void changeSettings(Context request) throws IOException {
    tuning.change(body(request, new TypeReference<>() {}));
    sendState(request);
  }

  private void edit(Context request) throws IOException {
    desk.edit(image(request), tuning.pipeline(), body(request, new TypeReference<>() {}));
    sendState(request);
  }

  private void warmUp(Context request) throws IOException {
    desk.warmUp(image(request), tuning.pipeline());
    sendState(request);
  }

  /**
   * Answers in two lines: the outline as soon as it is known, and the state once it is saved. One
   * request does both, so an outline that was shown is saved even if the page is closed at once.
   */
  private void mark(Context request) throws IOException {
    Desk.Edit edit = body(request, new TypeReference<>() {});
    try {
      desk.mark(
          image(request),
          tuning.pipeline(),
          edit,
          object -> sendLine(request, Map.of("marked", object.shown())));
      sendLine(request, Map.of("state", state()));
    } catch (IOException | RuntimeException e) {
      if (!request.res().isCommitted()) {
        throw e;
      }
      sendLine(request, Map.of("error", reason(e)));
    }
  }

  private void sendLine(Context request, Object value) {
    try {
      OutputStream out = request.contentType("application/x-ndjson").res().getOutputStream();
      out.write((json.writeValueAsString(value) + "\n").getBytes(UTF_8));
      out.flush();
    } catch (IOException ignored) {
      // The page has gone, which must not keep its edit from being saved.
    }
  }

  private void addExample(Context request) throws IOException {
    examples.add(image(request), body(request, new TypeReference<>() {}));
    sendState(request);
  }

  private void removeExamples(Context request) throws IOException {
    switch (request.pathParam("action")) {
      case "take-back" -> examples.takeBack();
      case "clear" -> examples.clear();
      default -> throw new NotFoundResponse("there is no such action");
    }
    sendState(request);
  }

  private void switchCounter(Context request) throws IOException {
    switch (request.pathParam("counter")) {
      case "quick" -> fitting.switchCounter(false);
      case "thorough" -> fitting.switchCounter(true);
      default -> throw new NotFoundResponse("there is no such counter");
    }
    sendState(request);
  }

  private void stopExport(Context request) throws IOException {
    export.stop();
    sendState(request);
  }

  private void switchJob(Context request) throws IOException {
    switch (request.pathParam("job")) {
      case "segment" -> fitting.switchTo(Job.SEGMENT);
      case "count" -> fitting.switchTo(Job.COUNT);
      default -> throw new NotFoundResponse("there is no such job");
    }
    sendState(request);
  }

  private <T> T body(Context request, TypeReference<T> type) throws IOException {
    T value = json.readValue(Guard.body(request), type);
    Require.that(value != null, "the request is null; a value is needed");
    return value;
  }

  private Entry entry(int image) {
    return new Entry(
        UserPaths.name(album.images.get(image)),
        Files.exists(album.truthFile(image, tuning.pipeline().job())));
  }

  private void sendState(Context request) throws IOException {
    send(request, state());
  }

  private Map<String, Object> state() {
    List<Entry> images = IntStream.range(0, album.size()).mapToObj(this::entry).toList();
    // The counter comes first, since a search that ends may switch the pipeline back to quick.
    return Map.of(
        "thorough",
        thorough.state(),
        "tuning",
        tuning.state(),
        "fit",
        fitting.state(),
        "examples",
        examples.of(tuning.pipeline()),
        "exported",
        export.done(),
        "images",
        images);
  }

  private void steerFit(Context request) throws IOException {
    switch (request.pathParam("action")) {
      case "start" -> fitting.start();
      case "cancel" -> fitting.close();
      case "swap" -> fitting.swap();
      default -> throw new NotFoundResponse("there is no such action");
    }
    sendState(request);
  }

  private void sendPicture(Context request) throws IOException {
    String stage = request.pathParam("stage");
    if (!stage.matches("photo|edges|filtered|seeds|thumbnail")) {
      throw new NotFoundResponse("there is no such stage");
    }
    try (MatScope scope = new MatScope()) {
      Mat picture =
          stage.equals("thumbnail")
              ? thumbnail(image(request), scope)
              : desk.picture(image(request), stage, tuning.pipeline(), scope);
      String kind =
          picture.total() > LARGEST_PNG && Math.max(picture.cols(), picture.rows()) < 65_500
              ? "jpeg"
              : "png";
      request.contentType("image/" + kind).result(ImageWriter.encode("." + kind, picture));
    }
  }

  /**
   * It does not wait for the desk, and starts no thorough search, so the strip never holds up the
   * open image.
   */
  private Mat thumbnail(int image, MatScope scope) throws IOException {
    Subject subject = desk.subject(image, album.read(image, scope), tuning.pipeline());
    Optional<Analysis> result =
        subject.isThorough() ? thorough.analysis(subject) : Optional.of(Analysis.quick(subject, 1));
    Mat picture;
    if (result.isEmpty()) {
      picture = subject.photo().plainPicture(scope);
    } else {
      try (Analysis analysis = result.get()) {
        picture = subject.photo().picture(analysis.found.labels(), scope);
      }
    }
    double shrink = (double) THUMBNAIL / Math.max(picture.cols(), picture.rows());
    Imgproc.resize(
        picture,
        picture,
        new Size(Math.ceil(shrink * picture.cols()), Math.ceil(shrink * picture.rows())),
        0,
        0,
        Imgproc.INTER_AREA);
    return picture;
  }

  @Override
  public void close() {
    server.stop();
    fitting.close();
    thorough.close();
    desk.close();
  }
}
