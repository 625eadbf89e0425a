package io.amrcv.models;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A model on ONNX Runtime. Loading this class fails where that library is missing. */
final class OnnxRuntimeSession implements Session {
  private final OrtEnvironment environment;
  private final OrtSession session;
  private final MappedWeights weights;

  /** Native memory for inputs. Only the garbage collector frees it, so it is used again. */
  private final Queue<FloatBuffer> idleBuffers = new ConcurrentLinkedQueue<>();

  private OnnxRuntimeSession(
      OrtEnvironment environment, OrtSession session, MappedWeights weights) {
    this.environment = environment;
    this.session = session;
    this.weights = weights;
  }

  /** Throws a {@link LinkageError} where the classes or their native code are missing. */
  static void probe() {
    OrtEnvironment.getAvailableProviders();
  }

  static Session load(ModelDescription model) throws IOException {
    MappedWeights weights = new MappedWeights();
    boolean loaded = false;
    try {
      OnnxRuntimeEnvironment runtime = OnnxRuntimeEnvironment.get();
      try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
        runtime.assignThreads(options);
        // Failures come back as exceptions, and need not be printed too.
        options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
        // A pattern is one more block for each shape of input that it has seen.
        options.setMemoryPatternOptimization(false);
        if (model.weights != null) {
          weights.map(runtime.environment, model.weights, model.file.external);
          options.addExternalInitializers(weights.tensors);
        }
        OrtSession session = runtime.environment.createSession(model.onnx, options);
        loaded = true;
        return new OnnxRuntimeSession(runtime.environment, session, weights);
      }
    } catch (OrtException e) {
      throw refusal(e);
    } finally {
      if (!loaded) {
        weights.close();
      }
    }
  }

  @Override
  public List<Tensor> run(Map<String, Tensor> inputs, List<String> wanted) {
    FloatBuffer buffer =
        takeBuffer(inputs.values().stream().mapToLong(t -> t.values().length).sum());
    Map<String, OnnxTensor> given = new HashMap<>();
    try (OrtSession.RunOptions options = new OrtSession.RunOptions()) {
      options.setLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      // Otherwise each model keeps the most that it ever needed, which can be a gigabyte.
      options.addRunConfigEntry("memory.enable_memory_arena_shrinkage", "cpu:0");
      for (Map.Entry<String, Tensor> input : inputs.entrySet()) {
        given.put(input.getKey(), append(input.getValue(), buffer));
      }
      try (OrtSession.Result result = session.run(given, new LinkedHashSet<>(wanted), options)) {
        List<Tensor> outputs = new ArrayList<>();
        for (int i = 0; i < wanted.size(); i++) {
          outputs.add(toTensor((OnnxTensor) result.get(i)));
        }
        return outputs;
      }
    } catch (OrtException e) {
      throw refusal(e);
    } finally {
      given.values().forEach(OnnxTensor::close);
      idleBuffers.add(buffer);
    }
  }

  private FloatBuffer takeBuffer(long floats) {
    if (floats > Integer.MAX_VALUE / Float.BYTES) {
      throw new IllegalArgumentException("the inputs of one run are limited to 2 GB");
    }
    FloatBuffer idle = idleBuffers.poll();
    if (idle != null && idle.capacity() >= floats) {
      // Through Buffer, since Android has no override that returns FloatBuffer.
      ((Buffer) idle).clear();
      return idle;
    }
    // Room to spare keeps inputs that grow bit by bit from leaving many buffers behind.
    long capacity = idle == null ? floats : Math.max(floats, idle.capacity() * 3L / 2);
    return ByteBuffer.allocateDirect((int) Math.min(Integer.MAX_VALUE, capacity * Float.BYTES))
        .order(ByteOrder.nativeOrder())
        .asFloatBuffer();
  }

  private OnnxTensor append(Tensor tensor, FloatBuffer buffer) throws OrtException {
    FloatBuffer part = buffer.slice();
    ((Buffer) part).limit(tensor.values().length);
    buffer.put(tensor.values());
    long[] shape = Arrays.stream(tensor.shape()).asLongStream().toArray();
    return OnnxTensor.createTensor(environment, part, shape);
  }

  private static Tensor toTensor(OnnxTensor tensor) {
    int[] shape = Arrays.stream(tensor.getInfo().getShape()).mapToInt(Math::toIntExact).toArray();
    boolean empty = tensor.getInfo().getNumElements() == 0;
    return Tensor.of(empty ? new float[0] : tensor.getFloatBuffer().array(), shape);
  }

  private static IllegalArgumentException refusal(OrtException e) {
    return new IllegalArgumentException(
        String.valueOf(e.getMessage()).replaceAll("\\s+", " ").trim(), e);
  }

  @Override
  public void close() {
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime could not close a model", e);
    } finally {
      weights.close();
      idleBuffers.clear();
    }
  }
}
