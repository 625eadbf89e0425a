/** Short programs that show the library in its hosts. */
@NullMarked
package io.amrcv.samples.examples;

import org.jspecify.annotations.NullMarked;
