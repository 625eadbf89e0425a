package io.amrcv.samples.cli.batch;

import io.amrcv.io.Encoded;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.MatFiles;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.terminal.Progress;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Input;
import io.amrcv.samples.io.OutputFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs one job on many files: side by side, reported in order, and carrying on past a bad one. */
public final class Batch {
  private static final int PAGES_A_COLLECTION = 16;

  /** The common pool may be busy or have one thread, whatever the user asked for. */
  static final Executor OWN_THREAD = work -> new Thread(work, "amr-batch").start();

  /** One thread's means of doing the job. */
  public interface Worker extends AutoCloseable {
    /**
     * Adds to {@code report}, and returns the outputs by the endings of their names, less the
     * extension.
     */
    Map<String, Encoded> process(Input input, Report report, MatScope scope) throws IOException;

    @Override
    default void close() {}

    static Worker closing(MatOperator operator, Worker job) {
      return new Worker() {
        @Override
        public Map<String, Encoded> process(Input input, Report report, MatScope scope)
            throws IOException {
          return job.process(input, report, scope);
        }

        @Override
        public void close() {
          operator.close();
        }
      };
    }
  }

  /** A file, whose pages are numbered on from {@code firstPage} within the batch. */
  private record Stack(Input file, int firstPage, int pages) {}

  private final Terminal terminal;
  private final BatchOptions options;
  private final Queue<Stack> unclaimed = new ConcurrentLinkedQueue<>();
  private final Map<Integer, Runnable> untold = new HashMap<>();
  private List<OutputNames> names = List.of();
  private final List<BatchFiles.Collector> collectors = new ArrayList<>();
  private final NavigableMap<Integer, BatchFiles.Page> done = new ConcurrentSkipListMap<>();
  private final NavigableMap<Integer, Map.Entry<String, String>> failed =
      new ConcurrentSkipListMap<>();
  private int told;
  private int mostWorkers = Integer.MAX_VALUE;

  public Batch(Terminal terminal, BatchOptions options) {
    this.terminal = terminal;
    this.options = options;
  }

  public Batch collecting(BatchFiles.Collector collector) {
    collectors.add(collector);
    return this;
  }

  /** For work that takes much memory. The workers share all the threads nonetheless. */
  public Batch withWorkersUpTo(int most) {
    mostWorkers = most;
    return this;
  }

  /** Each output is a list of endings, of which a run writes one. */
  public void run(
      List<Path> arguments,
      List<List<String>> outputs,
      Function<Path, Collection<Path>> companions,
      IntFunction<Worker> withThreads)
      throws IOException {
    List<Path> inputs = options.inputs(terminal, arguments);
    if (inputs.isEmpty()) {
      return;
    }
    OutputFolder folder = new OutputFolder(options.folder);
    List<Path> read = new ArrayList<>(inputs);
    List<List<Path>> stacks = new ArrayList<>();
    int pages = 0;
    for (Path input : inputs) {
      read.addAll(companions.apply(input));
      Input file = Input.of(input);
      Stack stack = new Stack(file, pages, file.pageCount());
      unclaimed.add(stack);
      stacks.add(
          IntStream.range(0, stack.pages).mapToObj(page -> UserPaths.ofPage(input, page)).toList());
      pages += stack.pages;
    }
    names = OutputNames.of(folder, stacks, read, outputs);
    int count = Math.min(Math.min(terminal.threads, mostWorkers), inputs.size());
    Supplier<Worker> hire =
        () -> terminal.checked(() -> withThreads.apply(terminal.threads / count));
    List<Worker> workers = Stream.generate(hire).limit(count).toList();
    try (Progress progress = new Progress(terminal.command.name(), pages)) {
      CompletableFuture.allOf(
              workers.stream()
                  .map(
                      worker ->
                          CompletableFuture.runAsync(
                              () -> work(worker, hire, progress), OWN_THREAD))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    }
    if (!done.isEmpty() && !collectors.isEmpty()) {
      boolean many =
          pages > 1 || arguments.size() > 1 || arguments.stream().anyMatch(Files::isDirectory);
      BatchFiles files = new BatchFiles(terminal, List.copyOf(done.values()), many);
      failed.values().forEach(page -> files.failures.put(page.getKey(), page.getValue()));
      collectors.forEach(collector -> collector.finish(files));
      files.removeStale();
    }
  }

  private void work(Worker first, Supplier<Worker> hire, Progress progress) {
    Worker worker = first;
    try {
      for (Stack stack = unclaimed.poll(); stack != null; stack = unclaimed.poll()) {
        for (int page = 0; page < stack.pages; page++) {
          if (page % PAGES_A_COLLECTION == PAGES_A_COLLECTION - 1) {
            // Left alone, the heap would fill with hundreds of pages' garbage first.
            System.gc();
          }
          int position = stack.firstPage + page;
          Input input = stack.file.atPage(page);
          Report report = new Report(input, stack.pages);
          report.isAlone = names.size() == 1;
          try {
            complete(worker, input, names.get(position), report);
            if (page == 0) {
              names.get(position).removeFurtherPages(input.file(), stack.pages);
            }
            done.put(
                position,
                new BatchFiles.Page(
                    input.asFile(),
                    names.get(position),
                    report.warnings,
                    report.thumbnail,
                    report.range));
            inTurn(position, progress, () -> report.tell(terminal));
          } catch (Throwable e) {
            if (e instanceof OutOfMemoryError || e.getCause() instanceof OutOfMemoryError) {
              // Its buffers would crowd out the files that follow.
              worker.close();
              worker = hire.get();
            }
            failed.put(position, Map.entry(report.subject, Terminal.explain(e)));
            inTurn(position, progress, () -> terminal.failure(report.subject, e));
          }
        }
      }
    } finally {
      worker.close();
    }
  }

  private void complete(Worker worker, Input input, OutputNames outputs, Report report)
      throws IOException {
    if (options.skipExisting && outputs.areNewerThan(input.file())) {
      report.skipped();
      return;
    }
    try (MatScope scope = new MatScope()) {
      report.wrote(outputs.write(worker.process(input, report, scope)));
    }
    if (!MatFiles.isMat(input.file())) {
      int frames = input.open().frameCount();
      if (frames > 1) {
        report.put("frames", frames);
      }
      input.open().warnings().forEach(report::warn);
    }
    input.warnings().forEach(report::warn);
  }

  /** Holds a page's message back until those of all earlier pages are out. */
  private synchronized void inTurn(int position, Progress progress, Runnable message) {
    untold.put(position, message);
    for (Runnable ready = untold.remove(told); ready != null; ready = untold.remove(told)) {
      progress.makeRoom();
      ready.run();
      told++;
    }
    progress.reach((long) told + untold.size());
  }
}
