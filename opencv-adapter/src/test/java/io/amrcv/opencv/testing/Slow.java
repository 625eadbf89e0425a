package io.amrcv.opencv.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/**
 * A test of the second tier: one that takes seconds, waits on a clock, or needs a host, a browser
 * or a scoring set. It runs under .ci/run, with {@code -Pslow}, and when {@code -Dtest} names it.
 */
@Tag("slow")
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
public @interface Slow {}
