/** The {@code eval} and {@code quality} commands. */
@NullMarked
package io.amrcv.samples.cli.eval;

import org.jspecify.annotations.NullMarked;
