/** The command that lists, fetches and locates the large models. */
@NullMarked
package io.amrcv.samples.cli.models;

import org.jspecify.annotations.NullMarked;
