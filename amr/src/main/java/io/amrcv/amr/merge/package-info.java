/** The weights by which merging judges borders. */
@NullMarked
package io.amrcv.amr.merge;

import org.jspecify.annotations.NullMarked;
