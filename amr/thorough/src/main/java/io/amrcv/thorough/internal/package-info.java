/**
 * The thorough counter. {@link io.amrcv.thorough.internal.CandidateSearch} gathers every mask that
 * may be an object, and {@link io.amrcv.thorough.internal.CandidateChoice} says which of them are.
 */
@NullMarked
package io.amrcv.thorough.internal;

import org.jspecify.annotations.NullMarked;
