/** The commands that run one stage alone. */
@NullMarked
package io.amrcv.samples.cli.stages;

import org.jspecify.annotations.NullMarked;
