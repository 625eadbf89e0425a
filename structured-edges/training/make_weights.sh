#!/usr/bin/env bash
# Makes both presets' edge networks and merging weights, in place. A second run resumes the first.
# Usage: make_weights.sh PHOTOS NUCLEI BSDS500 WORK
set -euo pipefail
photos=$1 nuclei=$2 bsds=$3 work=$4
here=$(dirname "$0")
root=$here/../..
open_edges=$root/structured-edges/detector/src/main/resources/io/amrcv/edges
open_merging=$root/amr/src/main/resources/io/amrcv/amr/merge
default=$root/structured-edges/bsds-model/src/main/resources/io/amrcv/edges/bsds
export OMP_NUM_THREADS=1 JAVA_OPTS=-Xmx7g
mkdir -p "$work"

draw() { "$here/draw_scenes.py" "$photos" "$@"; }
draw "$work/drawn" --count 6000
draw "$work/streets" --streets --first 6000 --count 1500
# The network is too good on scenes that it has learned, so merging learns from others.
draw "$work/held" --first 100000 --count 1000
draw "$work/held" --streets --first 101000 --count 200
"$here/render_depth.py" "$photos" "$work/rendered" --count 1800

train() { "$here/train_network.py" "$@" --nuclei "$nuclei"; }
train "$work/base.onnx" --steps 50000 --until 25000 --drawn "$work/drawn"
further=(--drawn "$work/drawn" "$work/streets" --start "$work/base.pt" --gamma-spread 0.32 --rate 3e-3)
train "$work/open.onnx" "${further[@]}" --steps 15000 --seed 3
train "$work/default.onnx" "${further[@]}" --steps 40000 --seed 2 --bsds "$bsds"
cp "$work/open.onnx" "$open_edges"
cp "$work/default.onnx" "$default"

fit() { "$root/samples/bench" fit-preset "$@" --drawn "$work/held" --nuclei "$nuclei"; }
fit "$open_merging/merge-network.txt" --network "$work/open.onnx"
fit "$open_merging/merge-gradient.txt" --network "$work/open.onnx" --any-gradient
fit "$default/merge-network.txt" --network "$work/default.onnx" --bsds "$bsds"
"$root/samples/bench" fit-depth "$work/rendered" "$open_merging/merge-depth.txt"
