/** Motion between frames. */
@NullMarked
package io.amrcv.amr.video.internal.flow;

import org.jspecify.annotations.NullMarked;
