/** The operator contract, native loading, and the description of colour input. */
@NullMarked
package io.amrcv.opencv;

import org.jspecify.annotations.NullMarked;
