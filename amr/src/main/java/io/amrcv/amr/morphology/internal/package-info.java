/** Kernels on basins and ordered values, which the watersheds use too. */
@NullMarked
package io.amrcv.amr.morphology.internal;

import org.jspecify.annotations.NullMarked;
