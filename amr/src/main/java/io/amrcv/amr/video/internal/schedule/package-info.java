/** Which frames of a video are analysed, which parts of them, and on which thread. */
@NullMarked
package io.amrcv.amr.video.internal.schedule;

import org.jspecify.annotations.NullMarked;
