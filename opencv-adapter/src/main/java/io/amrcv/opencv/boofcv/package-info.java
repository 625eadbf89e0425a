/** The bridge to BoofCV's images. It needs org.boofcv:boofcv-types, which nothing else does. */
@NullMarked
package io.amrcv.opencv.boofcv;

import org.jspecify.annotations.NullMarked;
