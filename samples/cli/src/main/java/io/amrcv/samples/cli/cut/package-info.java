/** The {@code cut} command. */
@NullMarked
package io.amrcv.samples.cli.cut;

import org.jspecify.annotations.NullMarked;
