/** The {@code train} and {@code convert-model} commands. */
@NullMarked
package io.amrcv.samples.cli.train;

import org.jspecify.annotations.NullMarked;
