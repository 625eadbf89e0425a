/**
 * Runs the bundled networks on ONNX Runtime. The artifact has no API: it only has to be present.
 */
@NullMarked
package io.amrcv.onnxruntime.internal;

import org.jspecify.annotations.NullMarked;
