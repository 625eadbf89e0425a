package io.amrcv.amr.pipeline;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.models.store.HubModel;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Portable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UTFDataFormatException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pipeline file; docs/fitting.md describes it. */
final class PipelineFormat {
  static final int MAX_BYTES = 100_000_000;

  /** A pipeline that segments is written as this, which every release reads. */
  private static final int SEGMENTING = 1;

  /** This version names its job, and holds that job's one network. */
  private static final int WITH_JOB = 2;

  /** This version adds a block for the kind, and names the large models. */
  private static final int WITH_MODELS = 3;

  /** A kind is ASCII, and a text holds no more bytes than this. */
  private static final int LONGEST_TEXT = 65_535;

  private static final String KIND = "kind";
  private static final byte[] MAGIC = "AMRP".getBytes(US_ASCII);
  private static final int HEAD = 1 + MAGIC.length;
  private static final int CHECKSUM = 4;

  private PipelineFormat() {}

  static void write(Pipeline pipeline, OutputStream out) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    DataOutputStream data = new DataOutputStream(file);
    boolean segments = pipeline.job() == Job.SEGMENT;
    int version = lowestVersionFor(pipeline);
    Map<String, String> settings = new TreeMap<>(pipeline.settings);
    if (!pipeline.isThorough()) {
      // Earlier releases would refuse the name.
      settings.remove("thorough");
    }
    String kind = version == WITH_MODELS ? settings.remove(KIND) : null;
    data.write(version);
    data.write(MAGIC);
    if (!segments) {
      data.writeUTF(pipeline.job().command());
    }
    data.writeShort(settings.size());
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      data.writeUTF(setting.getKey());
      data.writeUTF(setting.getValue());
    }
    if (segments) {
      writeWeights(pipeline.edges, data);
      writeWeights(pipeline.merging, data);
    } else {
      writeWeights(pipeline.network, data);
    }
    if (version == WITH_MODELS) {
      writeWeights(kind == null ? null : new StoredWeights(KIND, "", kind.getBytes(UTF_8)), data);
      writeModels(LargeModels.of(pipeline), data);
    }
    data.writeInt(Portable.checksum(file.toByteArray(), HEAD, file.size()));
    if (file.size() > MAX_BYTES) {
      throw new IOException(
          "its model makes the pipeline larger than 100 MB, the limit of the format");
    }
    file.writeTo(out);
  }

  private static int lowestVersionFor(Pipeline pipeline) {
    if (pipeline.job() == Job.SEGMENT) {
      return SEGMENTING;
    }
    boolean fits = pipeline.value(KIND).length() <= LONGEST_TEXT;
    return fits && !pipeline.isThorough() ? WITH_JOB : WITH_MODELS;
  }

  private static void writeModels(List<HubModel> models, DataOutputStream data) throws IOException {
    data.writeShort(models.size());
    for (HubModel model : models) {
      data.writeUTF(model.repository());
      data.writeUTF(model.sha256());
    }
  }

  private static void writeWeights(@Nullable StoredWeights weights, DataOutputStream data)
      throws IOException {
    data.writeBoolean(weights != null);
    if (weights != null) {
      data.writeUTF(weights.name);
      data.writeUTF(weights.terms);
      data.writeInt(weights.bytes.length);
      data.write(weights.bytes);
    }
  }

  /** Errors call the file {@code name}. A size of -1 is unknown. */
  static Pipeline read(String name, InputStream in, long size) throws IOException {
    try {
      byte[] head = Portable.read(in, HEAD);
      Checks.that(head.length > 0, "it is empty");
      Checks.that(
          head.length == HEAD && Arrays.equals(Arrays.copyOfRange(head, 1, HEAD), MAGIC),
          "it is a file of another kind");
      Checks.that(
          head[0] >= SEGMENTING && head[0] <= WITH_MODELS,
          "its format version is %s, and this release reads up to version %s; upgrade the library",
          head[0] & 0xFF,
          WITH_MODELS);
      Checks.that(size <= MAX_BYTES, "it is larger than 100 MB");
      byte[] body = Portable.read(in, MAX_BYTES - HEAD + 1);
      Checks.that(HEAD + body.length <= MAX_BYTES, "it is larger than 100 MB");
      int end = body.length - CHECKSUM;
      Checks.that(
          end > 0 && ByteBuffer.wrap(body).getInt(end) == Portable.checksum(body, 0, end),
          "its checksum is wrong, so it is truncated or corrupt");
      DataInputStream data = new DataInputStream(new ByteArrayInputStream(body, 0, end));
      return parse(head[0], data);
    } catch (EOFException | UTFDataFormatException e) {
      throw new IOException(name + " is not a usable pipeline file: it is corrupt", e);
    } catch (IllegalArgumentException e) {
      throw new IOException(name + " is not a usable pipeline file: " + e.getMessage(), e);
    }
  }

  private static Job jobNamed(String name) {
    return Stream.of(Job.values())
        .filter(job -> job != Job.SEGMENT && job.hasPipelines() && job.command().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "this release has no job named '" + name + "'; upgrade the library"));
  }

  private static Pipeline parse(int version, DataInputStream data) throws IOException {
    Job job = version == SEGMENTING ? Job.SEGMENT : jobNamed(data.readUTF());
    Map<String, String> values = new HashMap<>();
    for (int count = data.readUnsignedShort(); count > 0; count--) {
      String name = data.readUTF();
      Checks.that(
          Settings.BY_NAME.containsKey(name),
          "this release has no setting named '%s'; upgrade the library",
          name);
      values.put(name, data.readUTF());
    }
    Pipeline pipeline =
        job == Job.SEGMENT
            ? new Pipeline(values, readWeights(data), readWeights(data))
            : new Pipeline(job, values, null, null, readWeights(data));
    if (version == WITH_MODELS) {
      StoredWeights kind = readWeights(data);
      pipeline = kind == null ? pipeline : pipeline.stating(KIND, kind.text());
      for (int count = data.readUnsignedShort(); count > 0; count--) {
        LargeModels.checkKnown(data.readUTF(), data.readUTF());
      }
    }
    Checks.that(data.read() < 0, "data follows its end");
    if (pipeline.network != null) {
      Counting.checkNetwork(pipeline.network);
    }
    return Changes.check(pipeline);
  }

  private static @Nullable StoredWeights readWeights(DataInputStream data) throws IOException {
    if (!data.readBoolean()) {
      return null;
    }
    String name = data.readUTF();
    String terms = data.readUTF();
    int length = data.readInt();
    Checks.that(length >= 0 && length <= data.available(), "it is corrupt");
    return new StoredWeights(name, terms, Portable.read(data, length));
  }
}
