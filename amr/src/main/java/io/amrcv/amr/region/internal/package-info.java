/** What is done to labels after grouping. */
@NullMarked
package io.amrcv.amr.region.internal;

import org.jspecify.annotations.NullMarked;
