/** Benchmarks against the peers, and the fitting of shipped weights. */
@NullMarked
package io.amrcv.samples.benchmarks;

import org.jspecify.annotations.NullMarked;
