/**
 * Our own kind of network in plain Java: reading it, running it, and learning from a few images.
 */
@NullMarked
package io.amrcv.edges.internal.onnx;

import org.jspecify.annotations.NullMarked;
