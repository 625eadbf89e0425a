/**
 * Neural networks: running them through OpenCV or in plain Java, and learning from a few images.
 */
@NullMarked
package io.amrcv.models.internal;

import org.jspecify.annotations.NullMarked;
