/** Finds, checks and downloads the large models of the Hugging Face hub. */
@NullMarked
package io.amrcv.models.store;

import org.jspecify.annotations.NullMarked;
