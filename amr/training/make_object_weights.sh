#!/usr/bin/env bash
# Makes the networks of count and cut, in place, on two cores. A second run resumes the first.
# Usage: make_object_weights.sh TRAINING WORK
# SHORTEN=100 does a hundredth of the work. python.sh provides the Python.
set -euo pipefail
training=$1 work=$2 shorten=${SHORTEN:-1}
here=$(dirname "$0")
python=$("$here/python.sh")
resources=$here/../../amr/src/main/resources/io/amrcv/amr
export OMP_NUM_THREADS=1
# Without these, malloc returns every step's arrays to the system and faults them in again.
export MALLOC_TRIM_THRESHOLD_=2000000000 MALLOC_MMAP_THRESHOLD_=1000000000
mkdir -p "$work"
run() { "$python" "$here/$1" "${@:2}"; }

crowds() { run draw_crowds.py "$training/photos" "$work/$1" --mix "$1" --first "$2" --count $(($3 / shorten)); }
crowds usual 0 3200 &
crowds traps 100000 2400
crowds parts 200000 900
wait $!

counter() {
  run train_counter.py "$work/counter.onnx" --training "$training" --drawn "$work"/{usual,traps,parts} \
    --steps $((26000 / shorten)) --rate 0.013 "$@"
}
run draw_collages.py "$training" "$work/collages" --count $((3600 / shorten)) &
# The cutter starts from the young counter, which already knows edges.
if [ ! -f "$work/young.pt" ]; then
  counter --until $((3000 / shorten))
  cp "$work/counter.pt" "$work/young.pt"
fi
wait $!
counter &
run train_cutter.py "$work/cutter.onnx" --training "$training" --collages "$work/collages" --crowds "$work/usual" \
  --start "$work/young.pt" --steps $((20000 / shorten)) --rate 0.012
wait $!
mkdir -p "$resources/cut"
cp "$work/counter.onnx" "$resources/count"
cp "$work/cutter.onnx" "$resources/cut"
