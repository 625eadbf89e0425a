/** The {@code tune} command. */
@NullMarked
package io.amrcv.samples.cli.tune;

import org.jspecify.annotations.NullMarked;
