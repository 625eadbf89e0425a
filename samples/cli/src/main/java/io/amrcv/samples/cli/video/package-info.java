/** The {@code video} command. */
@NullMarked
package io.amrcv.samples.cli.video;

import org.jspecify.annotations.NullMarked;
