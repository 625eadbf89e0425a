package io.amrcv.models.store;

import io.amrcv.opencv.internal.NeedsNioFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Lets one thread of one process fetch a file. The system frees it if that process dies. */
@NeedsNioFiles
final class FetchLock implements Closeable {
  private static final int POLL_MILLIS = 100;

  /** Closing any channel to a file drops its process's lock, so one thread at a time opens it. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private @Nullable FileChannel channel;

  private FetchLock(Path file) {
    this.file = file;
  }

  /** The file stays afterwards, since deleting it would let two waiters lock different files. */
  static FetchLock acquire(Path folder, String name, Runnable whileWaiting) throws IOException {
    Path file = Folders.made(folder).toRealPath().resolve(name);
    while (!HELD.add(file)) {
      whileWaiting.run();
      Download.pause(POLL_MILLIS);
    }
    FetchLock lock = new FetchLock(file);
    try {
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lock.channel = channel;
      while (!tryLock(channel)) {
        whileWaiting.run();
        Download.pause(POLL_MILLIS);
      }
      return lock;
    } catch (IOException | RuntimeException | Error e) {
      lock.close();
      throw e;
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldUnderAnotherClassLoader) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      HELD.remove(file);
    }
  }
}
