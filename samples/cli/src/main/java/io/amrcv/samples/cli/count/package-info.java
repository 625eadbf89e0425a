/** The {@code count} command. */
@NullMarked
package io.amrcv.samples.cli.count;

import org.jspecify.annotations.NullMarked;
