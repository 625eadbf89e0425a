/** The {@code demo} command. */
@NullMarked
package io.amrcv.samples.cli.demo;

import org.jspecify.annotations.NullMarked;
