/** The flags that several commands share, and the inputs that they name. */
@NullMarked
package io.amrcv.samples.cli.options;

import org.jspecify.annotations.NullMarked;
