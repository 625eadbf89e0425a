/** The {@code segment} command. */
@NullMarked
package io.amrcv.samples.cli.segment;

import org.jspecify.annotations.NullMarked;
