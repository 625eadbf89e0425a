/** Floods that turn a relief and its seeds into labels. */
@NullMarked
package io.amrcv.amr.watershed;

import org.jspecify.annotations.NullMarked;
