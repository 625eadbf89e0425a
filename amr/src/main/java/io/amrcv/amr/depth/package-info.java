/** Edges from a depth camera, and measures of regions in metres. */
@NullMarked
package io.amrcv.amr.depth;

import org.jspecify.annotations.NullMarked;
