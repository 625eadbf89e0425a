package io.amrcv.thorough.internal;

import io.amrcv.amr.cut.internal.ThoroughCutter;
import io.amrcv.models.Engine;
import io.amrcv.models.Model;
import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.nio.file.Path;
import org.opencv.core.Mat;

/** SAM 2.1 alone, as a thorough cutter needs it. */
final class SamCutter implements ThoroughCutter {
  private final Model encoder;
  private final Model decoder;

  SamCutter(ModelStore store) throws IOException {
    Path weights = store.locate(HubModel.SAM2_TINY);
    encoder = open("encoder", weights);
    try {
      decoder = open("decoder", weights);
    } catch (IOException | RuntimeException e) {
      encoder.close();
      throw e;
    }
  }

  private static Model open(String part, Path weights) throws IOException {
    return Model.open(
        Backbones.onHub("SAM 2.1's " + part, "sam-" + part, HubModel.SAM2_TINY, weights).build(),
        Engine.ONNX_RUNTIME);
  }

  @Override
  public Session start(Frame frame, MatScope scope) {
    Mat bgr = scope.newMat();
    Pictures.stretch(frame.image(), bgr);
    return new CutSession(new CutViews(encoder, decoder, bgr));
  }

  @Override
  public void close() {
    encoder.close();
    decoder.close();
  }
}
