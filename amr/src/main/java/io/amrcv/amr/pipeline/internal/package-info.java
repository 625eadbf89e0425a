/** What a pipeline holds, the stages that it stands for, and the search that fits it. */
@NullMarked
package io.amrcv.amr.pipeline.internal;

import org.jspecify.annotations.NullMarked;
