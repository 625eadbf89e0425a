/** Follows regions from frame to frame. */
@NullMarked
package io.amrcv.amr.video;

import org.jspecify.annotations.NullMarked;
