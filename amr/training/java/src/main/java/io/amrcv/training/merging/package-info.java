/** Fits the network that judges borders for region merging. */
@NullMarked
package io.amrcv.training.merging;

import org.jspecify.annotations.NullMarked;
