/** Computes the scores that the docs give, and keeps them in one file. */
@NullMarked
package io.amrcv.samples.benchmarks.scores;

import org.jspecify.annotations.NullMarked;
