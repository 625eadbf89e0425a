package io.amrcv.samples.tune;

import io.amrcv.models.store.ModelStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;

/** Where the thorough counter's models come from. */
public interface LargeModels {
  /** Returns their names, sizes and terms. */
  String summary();

  /** Returns the folder that the user named, if any. */
  Optional<Path> folder();

  /** The progress hears what is being fetched and the share that has come, and may throw. */
  ModelStore fetchMissing(ObjDoubleConsumer<String> progress) throws IOException;
}
