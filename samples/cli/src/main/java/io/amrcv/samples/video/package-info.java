/** Reads and writes video, and overlaps that with the work on its frames. */
@NullMarked
package io.amrcv.samples.video;

import org.jspecify.annotations.NullMarked;
