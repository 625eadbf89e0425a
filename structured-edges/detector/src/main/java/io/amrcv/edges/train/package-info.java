/** Fits an edge model to labelled images. */
@NullMarked
package io.amrcv.edges.train;

import org.jspecify.annotations.NullMarked;
