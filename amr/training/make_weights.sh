#!/usr/bin/env bash
# Makes every weight that we ship, in place. A second run resumes the first.
# Usage: make_weights.sh TRAINING BSDS500 WORK
# SHORTEN=100 does a hundredth of the work. python.sh provides the Python.
set -euo pipefail
training=$1 bsds=$2 work=$3 shorten=${SHORTEN:-1}
photos=$training/photos nuclei=$training/nuclei
here=$(dirname "$0")
python=$("$here/python.sh")
root=$here/../..
open_edges=$root/structured-edges/detector/src/main/resources/io/amrcv/edges
open_merging=$root/amr/src/main/resources/io/amrcv/amr/merge
default=$root/structured-edges/bsds-model/src/main/resources/io/amrcv/edges/bsds
export OMP_NUM_THREADS=1 JAVA_OPTS="-Xmx9g ${JAVA_OPTS:-}"
mkdir -p "$work"/{open,default}
run() { "$python" "$here/$1" "${@:2}"; }
part() { echo $((($1 + shorten - 1) / shorten)); }

# few IMAGES TRUTHS IMAGES_COPY TRUTHS_COPY: copies the first part of a labelled set, and at least two images.
few() {
  local images=("$1"/*) image name
  mkdir -p "$3" "$4"
  for image in "${images[@]:0:$(part ${#images[@]}) + 1}"; do
    name=${image##*/}
    cp -f "$image" "$3"
    cp -f "$2/${name%.*}".* "$4"
  done
}
if [ "$shorten" -gt 1 ]; then
  few {"$nuclei","$work/nuclei"}/{images,truth}
  few {"$bsds","$work/bsds"}/{images,groundTruth}/train
  nuclei=$work/nuclei bsds=$work/bsds
fi

draw() { run draw_scenes.py "$photos" "$work/$1" --count "$(part "$2")" "${@:3}"; }
draw drawn 6000
draw streets 1500 --streets --first 6000
# The network is too good on scenes that it has learned, so merging learns from others.
draw held 1000 --first 100000
draw held 200 --streets --first 101000
run render_depth.py "$photos" "$work/rendered" --count "$(part 1800)"

train() { run train_edges.py "$work/$1.onnx" --steps "$(part "$2")" "${@:3}" --nuclei "$nuclei"; }
train base 50000 --until "$(part 25000)" --drawn "$work/drawn"
further=(--drawn "$work/drawn" "$work/streets" --start "$work/base.pt" --gamma-spread 0.32 --rate 3e-3)
train open 15000 "${further[@]}" --seed 3
train default 40000 "${further[@]}" --seed 2 --bsds "$bsds"
cp "$work/open.onnx" "$open_edges"
cp "$work/default.onnx" "$default"

# These are copied together at the end, since the launchers build again after each change.
forest() { "$root/samples/amr" train "$bsds" -o "$work/default/$1" --patches "$(part "$2")" "${@:3}"; }
forest bsds500.amre 1000000 --min-leaf 24
forest bsds500.amro 340000 --oriented

merging() { "$here/fit_merging.sh" "$@" --shorten "$shorten"; }
fit() { merging fit-preset "$work/$1" "${@:2}" --drawn "$work/held" --nuclei "$nuclei"; }
fit open/merge-network.txt --network "$work/open.onnx"
fit open/merge-gradient.txt --network "$work/open.onnx" --any-gradient
fit default/merge-network.txt --network "$work/default.onnx" --bsds "$bsds"
merging fit-merge "$bsds" "$work/default/merge-gradient.txt" --trees "$work/fold-trees"
merging fit-depth "$work/rendered" "$work/open/merge-depth.txt"
cp "$work"/open/*.txt "$open_merging"
cp "$work"/default/*.{txt,amre,amro} "$default"

"$here/make_object_weights.sh" "$training" "$work/objects"
"$here/make_choice.sh" "$training" "$work/choice"
