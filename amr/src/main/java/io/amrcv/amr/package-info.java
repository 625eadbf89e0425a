/** The whole pipeline as one operator: gradient, filter, flood and grouping. */
@NullMarked
package io.amrcv.amr;

import org.jspecify.annotations.NullMarked;
