#!/usr/bin/env bash
# Makes the thorough counter's graphs and its choice, in place. A second run resumes the first.
# Usage: make_choice.sh TRAINING WORK
# SHORTEN=100 does a hundredth of the work. It fetches the two large models if they are missing.
set -euo pipefail
training=$1 work=$2 shorten=${SHORTEN:-1}
scripts=$(CDPATH= cd "$(dirname "$0")" && pwd)
python=$("$scripts/python.sh")
here=$scripts/../../samples
. "$here/build.sh"
resources=$root/amr/thorough/src/main/resources/io/amrcv/thorough
export OMP_NUM_THREADS=1
run() { PYTHONPATH=$scripts "$python" -m "thorough.$1" "${@:2}"; }

run make_graphs "$resources"
run compose_scenes "$training" "$work/scenes" --shorten "$shorten"
"$here/amr" models fetch
build amr/training/java
"$java" -cp "$scripts/java/target/classes:$(cat "$scripts/java/target/classpath")" \
  io.amrcv.training.thorough.GatherCandidates "$work/scenes" "$work/gathered"
run fit_choice "$work/scenes" "$work/gathered" "$work/choice.onnx" --steps $((2380 / shorten + 20))
cp "$work/choice.onnx" "$resources"
