#!/bin/sh
# Fits merging weights, and builds the program in merging/ first if need be. JAVA_OPTS goes to the JVM.
here=$(CDPATH= cd "$(dirname "$0")/../../samples" && pwd)
. "$here/build.sh"
build amr/training/merging
target=$root/amr/training/merging/target
exec "$java" ${JAVA_OPTS:-} -cp "$target/classes:$(cat "$target/classpath")" io.amrcv.training.merging.FitMerging "$@"
