/** What this artifact offers to a segmenter through {@code ServiceLoader}. */
@NullMarked
package io.amrcv.edges.internal.service;

import org.jspecify.annotations.NullMarked;
