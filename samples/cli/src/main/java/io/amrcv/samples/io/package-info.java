/** Reads and writes the files that users bring. */
@NullMarked
package io.amrcv.samples.io;

import org.jspecify.annotations.NullMarked;
