/** Array kernels that several stages share. Not API: it may change in any release. */
@NullMarked
package io.amrcv.amr.internal;

import org.jspecify.annotations.NullMarked;
