/** The steps of a segmenter that are no stages of their own. */
@NullMarked
package io.amrcv.amr.segment.internal;

import org.jspecify.annotations.NullMarked;
