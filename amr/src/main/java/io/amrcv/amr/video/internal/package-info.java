/** Motion between frames, and what is remembered of labels and followed objects. */
@NullMarked
package io.amrcv.amr.video.internal;

import org.jspecify.annotations.NullMarked;
