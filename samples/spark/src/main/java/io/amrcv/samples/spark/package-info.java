/** Segments an archive of images on Apache Spark. */
@NullMarked
package io.amrcv.samples.spark;

import org.jspecify.annotations.NullMarked;
