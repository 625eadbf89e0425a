/**
 * The engine of merging: sums for regions and borders, features of a pair, judges, and the queue.
 */
@NullMarked
package io.amrcv.amr.merge.internal;

import org.jspecify.annotations.NullMarked;
