/** What every command has: its options, messages, progress bar and exit code. */
@NullMarked
package io.amrcv.samples.cli.terminal;

import org.jspecify.annotations.NullMarked;
