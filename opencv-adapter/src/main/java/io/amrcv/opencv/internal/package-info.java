/** Shared by this project's modules. Not API: it may change in any release. */
@NullMarked
package io.amrcv.opencv.internal;

import org.jspecify.annotations.NullMarked;
