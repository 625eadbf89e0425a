// Draws what the user has pointed at. The object that was marked last has a canvas of its own, so a click is shown without
// redrawing the regions.

const TINT = '#4dc3ff66';
const INSIDE = '#4dc3ff';
const OUTSIDE = '#ff4d6d';

/**
 * @param {import('./viewer.js').Viewer} viewer
 * @param {CanvasRenderingContext2D} layer
 * @param {import('./server.js').Marked} marked
 */
export function drawMarked(viewer, layer, {runs, box, clicks}) {
  const {zoom, left, top, width} = viewer;
  layer.beginPath();
  for (let i = 0, start = 0; i < runs.length; start += runs[i + 1], i += 2) {
    // A run may go on in the next row.
    for (let p = start, end = start + runs[i + 1]; runs[i] > 0 && p < end; p += width - p % width) {
      layer.rect(left + p % width * zoom, top + Math.floor(p / width) * zoom, Math.min(end - p, width - p % width) * zoom, zoom);
    }
  }
  layer.fillStyle = TINT;
  layer.fill();
  if (box.length > 0) {
    drawBox(viewer, layer, box);
  }
  drawClicks(viewer, layer, clicks);
}

/**
 * A box has its sign at a corner.
 * @param {import('./viewer.js').Viewer} viewer
 * @param {CanvasRenderingContext2D} layer
 * @param {import('./server.js').Example} example
 */
export function drawExample(viewer, layer, {place: {box, clicks}, unlike}) {
  if (box.length > 0) {
    drawBox(viewer, layer, box, unlike ? OUTSIDE : INSIDE);
  }
  const {x, y} = clicks[0] || {x: box[0], y: box[1]};
  drawClicks(viewer, layer, [{x, y, inside: !unlike}]);
}

/**
 * @param {import('./viewer.js').Viewer} viewer
 * @param {CanvasRenderingContext2D} layer
 * @param {import('./server.js').Place['clicks']} clicks
 */
function drawClicks(viewer, layer, clicks) {
  Object.assign(layer, {strokeStyle: '#000', lineWidth: 1, font: 'bold 13px sans-serif', textAlign: 'center', textBaseline: 'middle'});
  for (const click of clicks) {
    const [x, y] = viewer.toScreen([click.x, click.y]);
    layer.fillStyle = click.inside ? INSIDE : OUTSIDE;
    layer.beginPath();
    layer.arc(x, y, 6, 0, 2 * Math.PI);
    layer.fill();
    layer.stroke();
    layer.fillStyle = '#000';
    layer.fillText(click.inside ? '+' : '−', x, y + 1);
  }
}

/**
 * @param {import('./viewer.js').Viewer} viewer
 * @param {CanvasRenderingContext2D} layer
 * @param {number[]} box x, y, width and height, in the image's pixels
 * @param {string} colour
 */
export function drawBox({zoom, left, top}, layer, [x, y, width, height], colour = '#fff') {
  for (const [strokeStyle, lineWidth] of [['#000', 4], [colour, 2]]) {
    Object.assign(layer, {strokeStyle, lineWidth}).strokeRect(left + x * zoom, top + y * zoom, width * zoom, height * zoom);
  }
}
