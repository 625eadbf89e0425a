/** Gathers what the thorough counter's choice is fitted on. */
@NullMarked
package io.amrcv.training.thorough;

import org.jspecify.annotations.NullMarked;
