/** Structured edges: a learned gradient, and its models. */
@NullMarked
package io.amrcv.edges;

import org.jspecify.annotations.NullMarked;
