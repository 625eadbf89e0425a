/** Adaptive morphological reconstruction, and the reconstructions and extrema that it builds on. */
@NullMarked
package io.amrcv.amr.morphology;

import org.jspecify.annotations.NullMarked;
