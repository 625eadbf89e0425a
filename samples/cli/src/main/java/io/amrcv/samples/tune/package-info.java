/** The local page of {@code amr tune}: its server, and the work behind each request. */
@NullMarked
package io.amrcv.samples.tune;

import org.jspecify.annotations.NullMarked;
