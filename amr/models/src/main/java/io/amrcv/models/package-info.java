/** Runs any ONNX model on named tensors of floats. Start at {@link io.amrcv.models.Model}. */
@NullMarked
package io.amrcv.models;

import org.jspecify.annotations.NullMarked;
