/** Labels that last from frame to frame. */
@NullMarked
package io.amrcv.amr.video.internal.labels;

import org.jspecify.annotations.NullMarked;
