/** Pictures of label images. */
@NullMarked
package io.amrcv.amr.draw;

import org.jspecify.annotations.NullMarked;
