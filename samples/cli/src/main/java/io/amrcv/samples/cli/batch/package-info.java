/** Running a job on many files, and writing its outputs. */
@NullMarked
package io.amrcv.samples.cli.batch;

import org.jspecify.annotations.NullMarked;
