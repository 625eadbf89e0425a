/** The {@code fit} command. */
@NullMarked
package io.amrcv.samples.cli.fit;

import org.jspecify.annotations.NullMarked;
