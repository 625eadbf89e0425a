/** Following marked objects through a video. */
@NullMarked
package io.amrcv.amr.video.internal.follow;

import org.jspecify.annotations.NullMarked;
