/** Measures regions, and groups them into larger ones. */
@NullMarked
package io.amrcv.amr.region;

import org.jspecify.annotations.NullMarked;
