#!/bin/sh
# Makes stages.jpg from a photo, such as scikit-image's coffee.png. Needs python3-opencv.
set -eu
docs=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$1" "$work/a.png"
"$docs/../samples/amr" gradient "$work/a.png" -o "$work"
"$docs/../samples/amr" reconstruct "$work/a.gradient.tiff" -o "$work"
"$docs/../samples/amr" segment "$work/a.png" --overlay tint -o "$work"
/usr/bin/python3 - "$work" "$docs/stages.jpg" <<'PYTHON'
import sys, cv2, numpy
def read(name): return cv2.imread(f"{sys.argv[1]}/a{name}", cv2.IMREAD_UNCHANGED)
def ink(name): return numpy.dstack([255 - 255 * numpy.sqrt(read(name) / read(name).max())] * 3)
strip = numpy.hstack([read(".png"), ink(".gradient.tiff"), ink(".gradient.amr.tiff"), read(".overlay.png")])
cv2.imwrite(sys.argv[2], cv2.resize(strip, None, fx=0.6, fy=0.6, interpolation=cv2.INTER_AREA))
PYTHON
