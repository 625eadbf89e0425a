/** The kernels of the depth gradient, and what it tells merging. */
@NullMarked
package io.amrcv.amr.depth.internal;

import org.jspecify.annotations.NullMarked;
