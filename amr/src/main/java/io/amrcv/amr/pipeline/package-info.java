/** A segmenter's settings and weights in one file, and fitting them to your own scenes. */
@NullMarked
package io.amrcv.amr.pipeline;

import org.jspecify.annotations.NullMarked;
