/** Scores of a segmentation against people's. */
@NullMarked
package io.amrcv.amr.metrics;

import org.jspecify.annotations.NullMarked;
