/** Fits the network that judges borders for region merging. */
@NullMarked
package io.amrcv.samples.benchmarks.fit;

import org.jspecify.annotations.NullMarked;
