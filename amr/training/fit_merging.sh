#!/bin/sh
# Fits merging weights, and builds the program in java/ first if need be. JAVA_OPTS goes to the JVM.
here=$(CDPATH= cd "$(dirname "$0")/../../samples" && pwd)
. "$here/build.sh"
build amr/training/java
target=$root/amr/training/java/target
exec "$java" ${JAVA_OPTS:-} -cp "$target/classes:$(cat "$target/classpath")" io.amrcv.training.merging.FitMerging "$@"
