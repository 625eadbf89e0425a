/** The engine of region merging. Not API: it may change in any release. */
@NullMarked
package io.amrcv.amr.internal.merge;

import org.jspecify.annotations.NullMarked;
