/** Gradients that need no model: they turn a picture into a relief. */
@NullMarked
package io.amrcv.amr.gradient;

import org.jspecify.annotations.NullMarked;
