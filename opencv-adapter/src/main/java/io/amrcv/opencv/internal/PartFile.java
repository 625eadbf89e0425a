package io.amrcv.opencv.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A hidden file that takes its real name once it is complete, and is deleted otherwise. Its name is
 * random and its writer holds a lock on it, since process ids repeat among containers that share a
 * volume.
 */
@NeedsNioFiles
public final class PartFile implements Closeable {
  private static final String OWN = ".amr-" + randomName() + "-";
  private static final AtomicLong PARTS = new AtomicLong();

  /** Beyond any content, so that the lock is in no writer's way where locks are binding. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  public final Path path;

  /** Write through this. Closing any other channel to the file would drop the lock. */
  public final FileChannel channel;

  private final Path target;

  private PartFile(Path target) throws IOException {
    this.target = target;
    path = target.resolveSibling(OWN + PARTS.incrementAndGet() + ".part");
    channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  /** The name need not be secret, and a secure generator takes a twentieth of a second to start. */
  private static UUID randomName() {
    Random random = new Random();
    return new UUID(random.nextLong(), random.nextLong() ^ System.currentTimeMillis());
  }

  public static PartFile beside(Path target) throws IOException {
    while (true) {
      PartFile part = new PartFile(target);
      try {
        part.channel.lock(LOCKED_BYTE, 1, false);
      } catch (IOException e) {
        // The file system has no locks, so no sweep can take one and remove the file either.
      }
      // Another process's sweep may have come between making the file and locking it.
      if (Files.exists(part.path)) {
        return part;
      }
      part.close();
    }
  }

  public void commit() throws IOException {
    Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    WholeFile.discard(path);
    channel.close();
  }

  /** Removes the hidden files of writers that were killed. */
  public static void sweep(Path folder) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".amr-*-*-*-*-*-*.part")) {
      for (Path file : files) {
        if (!file.getFileName().toString().startsWith(OWN)
            && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
          removeIfAbandoned(file);
        }
      }
    }
  }

  private static void removeIfAbandoned(Path file) {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      if (channel.tryLock(LOCKED_BYTE, 1, false) != null) {
        Files.delete(file);
      }
    } catch (IOException | OverlappingFileLockException e) {
      // It is gone already, or not ours to remove.
    }
  }
}
