/** The table of a region's measures. */
@NullMarked
package io.amrcv.amr.measure.internal;

import org.jspecify.annotations.NullMarked;
