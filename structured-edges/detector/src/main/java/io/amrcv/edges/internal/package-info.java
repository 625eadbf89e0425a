/** The detector's kernels and file formats. Not API: it may change in any release. */
@NullMarked
package io.amrcv.edges.internal;

import org.jspecify.annotations.NullMarked;
