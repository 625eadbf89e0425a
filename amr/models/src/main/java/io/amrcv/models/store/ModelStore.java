package io.amrcv.models.store;

import static java.util.Objects.requireNonNull;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.NeedsNioFiles;
import io.amrcv.opencv.internal.WholeFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * A folder of large models. Only {@link #fetch} uses the network. Every file that it returns has
 * the pinned SHA-256, and any threads and processes may share one folder.
 *
 * <p>A model may lie at OWNER/NAME/FILE, or where the Hugging Face cache keeps it. That a file was
 * checked is noted in {@code ~/.cache/amrcv/checked}, so it is read again only once it changes.
 * This class needs {@code java.nio.file}, which Android has from API level 26.
 *
 * <pre>{@code
 * Path weights = ModelStore.standard().fetch(HubModel.DINOV2_SMALL, bytes -> {});
 * }</pre>
 */
@NeedsNioFiles
public final class ModelStore {
  private final Path folder;
  private final boolean isHubCache;
  private final Environment environment;
  private final Checksums checksums;

  private ModelStore(Path folder, boolean isHubCache, Environment environment) {
    this.folder = folder.toAbsolutePath();
    this.isHubCache = isHubCache;
    this.environment = environment;
    checksums =
        new Checksums(environment.userCache().resolve("amrcv/checked"), System::currentTimeMillis);
  }

  /**
   * Returns the store in the folder AMR_MODELS, or else the Hugging Face cache, whose files it
   * shares with Python. That is HF_HUB_CACHE, or hub in HF_HOME, or ~/.cache/huggingface/hub.
   */
  public static ModelStore standard() {
    return standard(new Environment(System.getenv()));
  }

  static ModelStore standard(Environment environment) {
    Optional<Path> own = environment.folder("AMR_MODELS");
    return new ModelStore(own.orElseGet(environment::hubCache), !own.isPresent(), environment);
  }

  /** Returns a store that fetches into plain files, so it can be copied to another machine. */
  public static ModelStore in(Path folder) {
    return new ModelStore(
        Checks.present("folder", folder), false, new Environment(System.getenv()));
  }

  /** Returns where a model belongs, whether it is there or not. */
  public Path pathOf(HubModel model) {
    return isHubCache ? snapshot(model) : plain(model);
  }

  private Path plain(HubModel model) {
    return folder.resolve(Checks.present("model", model).repository()).resolve(model.file());
  }

  private static String cacheName(HubModel model) {
    return "models--" + Checks.present("model", model).repository().replace("/", "--");
  }

  private Path snapshot(HubModel model) {
    return folder.resolve(cacheName(model) + "/snapshots/" + model.commit()).resolve(model.file());
  }

  private Path blob(HubModel model) {
    return folder.resolve(cacheName(model) + "/blobs/" + model.sha256());
  }

  /**
   * Returns a model's file, or nothing if it is missing.
   *
   * @throws IOException if only a wrong or unreadable file is in its place
   */
  public Optional<Path> find(HubModel model) throws IOException {
    Optional<String> fault = Optional.empty();
    for (Path file : Arrays.asList(plain(model), snapshot(model), blob(model))) {
      if (Files.exists(file)) {
        Optional<String> own = faultOf(file, model);
        if (!own.isPresent()) {
          return Optional.of(file);
        }
        fault = fault.isPresent() ? fault : own;
      }
    }
    if (fault.isPresent()) {
      throw new IOException(fault.get());
    }
    return Optional.empty();
  }

  private Optional<String> faultOf(Path file, HubModel model) throws IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return Optional.of(file + " is not a readable file");
    }
    long size = Files.size(file);
    if (size == model.size() && checksums.matches(file, model.sha256())) {
      return Optional.empty();
    }
    // Deleting a link in the cache would leave the wrong file behind it.
    return Optional.of(
        file.toRealPath()
            + " is not the pinned file of "
            + model
            + (size == model.size()
                ? ": its SHA-256 is not " + model.sha256()
                : ": it has " + size + " bytes, not " + model.size())
            + "; delete it and fetch the model, or replace it with "
            + model.urlOn(HubModel.HUB));
  }

  /**
   * Returns a model's file.
   *
   * @throws IOException if it is missing or wrong; the message says what to put where
   */
  public Path locate(HubModel model) throws IOException {
    return find(model).orElseThrow(() -> new IOException(model + " is missing; " + byHand(model)));
  }

  private String byHand(HubModel model) {
    return "save " + model.urlOn(HubModel.HUB) + " as " + pathOf(model);
  }

  /**
   * Returns a model's file, which it first downloads if it is missing. A broken download goes on
   * where it stopped, in this call or a later one. It honours HF_ENDPOINT, HF_HUB_OFFLINE,
   * HF_HUB_DOWNLOAD_TIMEOUT (30 seconds by default), and the usual proxy variables.
   *
   * @param progress hears how many bytes have arrived, on this thread, also while it waits for
   *     another's download of the same file
   * @throws IOException if the download fails or is wrong, or a wrong file is in its place, which
   *     is never overwritten
   */
  public Path fetch(HubModel model, LongConsumer progress) throws IOException {
    Checks.present("progress", progress);
    Optional<Path> present = find(model);
    if (present.isPresent()) {
      return present.get();
    }
    try {
      if (environment.isOffline()) {
        throw new IOException("HF_HUB_OFFLINE is set");
      }
      return download(model, progress);
    } catch (IOException e) {
      String place =
          e instanceof FileSystemException ? ((FileSystemException) e).getFile() + ": " : "";
      throw new IOException(
          "cannot fetch "
              + model
              + (environment.mirror().isPresent() ? " from HF_ENDPOINT: " : ": ")
              + place
              + WholeFile.reason(e)
              + "; try again, or "
              + byHand(model),
          e);
    }
  }

  @SuppressWarnings("try") // The lock has only to be held.
  private Path download(HubModel model, LongConsumer progress) throws IOException {
    Download download = new Download(model, environment, progress);
    Path whole = isHubCache ? blob(model) : plain(model);
    Path part = whole.resolveSibling(model.sha256() + ".amr-incomplete");
    // Python locks in another way, and writes to other names until it has the whole.
    try (FetchLock lock =
        FetchLock.acquire(
            folder.resolve(".locks").resolve(cacheName(model)),
            model.sha256() + ".amr-lock",
            () -> progress.accept(Math.max(part.toFile().length(), whole.toFile().length())))) {
      Optional<Path> meanwhile = find(model);
      if (meanwhile.isPresent()) {
        return meanwhile.get();
      }
      Folders.made(requireNonNull(whole.getParent()));
      download.into(part);
      Files.move(part, whole, StandardCopyOption.ATOMIC_MOVE);
      return isHubCache ? link(snapshot(model), whole) : whole;
    }
  }

  /** Returns the link by which Python finds a blob, or the blob where there can be no link. */
  private static Path link(Path link, Path blob) {
    try {
      Path parent = requireNonNull(link.getParent());
      Folders.made(parent);
      if (!Files.exists(link)) {
        Files.deleteIfExists(link);
        Files.createSymbolicLink(link, parent.relativize(blob));
      }
      return Files.isSameFile(link, blob) ? link : blob;
    } catch (IOException | UnsupportedOperationException e) {
      return blob;
    }
  }

  /** Returns the folder. */
  @Override
  public String toString() {
    return folder.toString();
  }
}
