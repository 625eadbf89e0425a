/** The labelled images of a fit, and their scores. */
@NullMarked
package io.amrcv.amr.fit.internal;

import org.jspecify.annotations.NullMarked;
