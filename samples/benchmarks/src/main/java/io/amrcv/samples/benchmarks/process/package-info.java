/** Runs other programs for the benchmarks. */
@NullMarked
package io.amrcv.samples.benchmarks.process;

import org.jspecify.annotations.NullMarked;
