/** The command line. */
@NullMarked
package io.amrcv.samples.cli;

import org.jspecify.annotations.NullMarked;
