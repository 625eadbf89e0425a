// Draws an image and its regions at any zoom. The work is by the screen's pixel, whatever the image's size.

import {drawBox, drawExample, drawMarked} from './marked.js';

// As the bytes of a little-endian word: alpha, blue, green, red.
const BOUNDARY = 0xff00e6ff;
const CORRECTED_BOUNDARY = 0xff7dff4d;
const DOUBTFUL_BOUNDARY = 0xffe28aff;
const DOUBTFUL = 0x30e28aff;
const SHADOW = 0xb0000000;
const HIGHLIGHT = 0x50ffffff;
const OUTSIDE = 0xb0301010;
const DASH = 5;
const GREATEST_ZOOM = 40;
/** An object that is narrower on the screen has no room for its number. */
const LEAST_NUMBERED = 12;
/** Among objects 0 is the background, so what is masked out needs a label of its own. */
export const MASKED = -2;

export class Viewer {
  /** @param {HTMLElement} box */
  constructor(box) {
    this.box = box;
    this.layers = Array.from(box.querySelectorAll('canvas'),
        canvas => /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d')));
    this.width = 1;
    this.height = 1;
    /** Screen pixels for each of the image's, and where its corner is. */
    this.zoom = 1;
    this.left = 0;
    this.top = 0;
    /** @type {ImageBitmap | null} */
    this.bitmap = null;
    /** @type {Int32Array | null} */
    this.labels = null;
    /**
     * While the level slides, the group of each label.
     * @type {Int32Array | null}
     */
    this.groups = null;
    this.isTruth = false;
    /**
     * The objects to number, or null if the labels are regions.
     * @type {import('./server.js').Measures[] | null}
     */
    this.objects = null;
    /**
     * The examples that were given in this image.
     * @type {import('./server.js').Example[]}
     */
    this.examples = [];
    /**
     * The box round a thing of a second kind, which a warning offers as an example.
     * @type {number[] | null}
     */
    this.otherKind = null;
    /** @type {Set<number>} */
    this.doubtful = new Set();
    /** @type {import('./server.js').Marked | null} */
    this.marked = null;
    /** @type {number[]} */
    this.highlighted = [];
    /** The label under each pixel of the screen, or -1. */
    this.seen = new Int32Array(0);
    this.overlay = new ImageData(1, 1);
    new ResizeObserver(() => this.showWhole()).observe(box);
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  setSize(width, height) {
    if (width !== this.width || height !== this.height) {
      this.width = width;
      this.height = height;
      this.showWhole();
    }
  }

  showWhole() {
    const cols = Math.max(1, this.box.clientWidth);
    const rows = Math.max(1, this.box.clientHeight);
    for (const layer of this.layers) {
      layer.canvas.width = cols;
      layer.canvas.height = rows;
    }
    this.overlay = new ImageData(cols, rows);
    this.seen = new Int32Array(cols * rows);
    this.zoom = Math.min(cols / this.width, rows / this.height);
    this.left = (cols - this.zoom * this.width) / 2;
    this.top = (rows - this.zoom * this.height) / 2;
    this.draw();
  }

  /**
   * Keeps the given point of the screen still.
   * @param {number} factor
   * @param {number} x
   * @param {number} y
   */
  zoomBy(factor, x, y) {
    const least = Math.min(this.overlay.width / this.width, this.overlay.height / this.height) / 2;
    const change = Math.max(least, Math.min(GREATEST_ZOOM, this.zoom * factor)) / this.zoom;
    this.zoom *= change;
    this.pan((this.left - x) * (change - 1), (this.top - y) * (change - 1));
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.left += dx;
    this.top += dy;
    this.draw();
  }

  /**
   * Returns the image's pixel at a point of the screen.
   * @param {number} x
   * @param {number} y
   */
  toImage(x, y) {
    return [Math.floor((x - this.left) / this.zoom), Math.floor((y - this.top) / this.zoom)];
  }

  /**
   * Returns 0 where there is no region.
   * @param {number[]} pixel
   */
  labelAt([x, y]) {
    return this.labels && x >= 0 && y >= 0 && x < this.width && y < this.height ?
      Math.max(0, this.labels[y * this.width + x]) : 0;
  }

  draw() {
    const layer = this.layers[0];
    layer.clearRect(0, 0, layer.canvas.width, layer.canvas.height);
    layer.imageSmoothingEnabled = this.zoom < 3;
    if (this.bitmap) {
      layer.drawImage(this.bitmap, this.left, this.top, this.zoom * this.width, this.zoom * this.height);
    }
    this.showLabels(this.labels);
    this.showMarked(this.marked);
  }

  /** @param {import('./server.js').Marked | null} marked */
  showMarked(marked) {
    this.marked = marked;
    const layer = this.layers[3];
    layer.clearRect(0, 0, layer.canvas.width, layer.canvas.height);
    if (marked) {
      drawMarked(this, layer, marked);
    }
  }

  /** @param {Int32Array | null} labels */
  showLabels(labels) {
    this.labels = labels;
    const {width: cols, height: rows} = this.overlay;
    const columnOf = Int32Array.from({length: cols}, (_, x) => this.toImage(x + 0.5, 0)[0]);
    this.seen.fill(-1);
    for (let y = 0; labels && y < rows; y++) {
      const row = this.toImage(0, y + 0.5)[1];
      for (let x = 0; row >= 0 && row < this.height && x < cols; x++) {
        if (columnOf[x] >= 0 && columnOf[x] < this.width) {
          this.seen[y * cols + x] = labels[row * this.width + columnOf[x]];
        }
      }
    }
    this.drawRegions();
  }

  drawRegions() {
    const {seen, groups, highlighted, doubtful} = this;
    const cols = this.overlay.width;
    const colours = new Uint32Array(this.overlay.data.buffer);
    const boundary = this.isTruth ? CORRECTED_BOUNDARY : BOUNDARY;
    const parted = (/** @type {number} */ a, /** @type {number} */ b) =>
      a !== b && a >= 0 && b >= 0 && (!groups || groups[a] !== groups[b]);
    // A sure object keeps its whole line where it touches a doubtful one.
    const isDoubted = (/** @type {number} */ a, /** @type {number} */ b) => (a === 0 || doubtful.has(a)) && (b === 0 || doubtful.has(b));
    const isBright = (/** @type {number} */ p) => colours[p] === boundary || colours[p] === DOUBTFUL_BOUNDARY;
    const outside = this.objects ? MASKED : 0;
    let fill = 0;
    for (let p = 0, last = -1; p < seen.length; p++) {
      const own = seen[p];
      if (own !== last) {
        fill = own === outside ? OUTSIDE : own > 0 && !groups && highlighted.includes(own) ? HIGHLIGHT :
          doubtful.has(own) ? DOUBTFUL : 0;
      }
      const left = own !== last && p % cols > 0 && parted(own, last);
      const above = p >= cols && parted(own, seen[p - cols]);
      colours[p] = left || above ? boundary : fill;
      if ((left || above) && doubtful.size > 0 && isDoubted(own, left ? last : seen[p - cols])) {
        colours[p] = (Math.floor(p % cols / DASH) + Math.floor(p / cols / DASH)) % 2 === 0 ? DOUBTFUL_BOUNDARY : fill;
      }
      // A dark line beside the bright one shows on any colour.
      if (left && !isBright(p - 1)) {
        colours[p - 1] = SHADOW;
      }
      if (above && !isBright(p - cols)) {
        colours[p - cols] = SHADOW;
      }
      last = own;
    }
    this.layers[1].putImageData(this.overlay, 0, 0);
    this.drawNumbers();
    this.examples.forEach(example => drawExample(this, this.layers[1], example));
    if (this.otherKind) {
      drawBox(this, this.layers[1], this.otherKind);
    }
  }

  drawNumbers() {
    const layer = Object.assign(this.layers[1],
        {font: 'bold 12px sans-serif', textAlign: 'center', textBaseline: 'middle', lineJoin: 'round', lineWidth: 3, strokeStyle: '#000'});
    layer.fillStyle = '#fff';
    for (const {label, area, centroid} of (this.labels && this.objects) || []) {
      const [x, y] = this.toScreen(centroid);
      if (Math.sqrt(area) * this.zoom >= LEAST_NUMBERED && x >= 0 && y >= 0 && x < layer.canvas.width && y < layer.canvas.height) {
        const text = this.doubtful.has(label) ? `${label}?` : String(label);
        layer.strokeText(text, x, y);
        layer.fillText(text, x, y);
      }
    }
  }

  /**
   * Returns where the middle of the image's pixel is on the screen.
   * @param {number[]} pixel
   */
  toScreen([x, y]) {
    return [this.left + (x + 0.5) * this.zoom, this.top + (y + 0.5) * this.zoom];
  }

  /** @param {number[]} corners x and y of two opposite pixels of the image */
  drawBox([x0, y0, x1, y1]) {
    drawBox(this, this.layers[2], [Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0) + 1, Math.abs(y1 - y0) + 1]);
  }

  /** @param {number[]} circle x, y and the diameter, in the image's pixels */
  drawCircle(circle) {
    this.drawRing(this.toScreen(circle), circle[2] * this.zoom / 2);
  }

  /**
   * @param {number[]} centre on the screen
   * @param {number} radius
   */
  drawRing([x, y], radius) {
    const layer = this.layers[2];
    layer.beginPath();
    layer.arc(x, y, radius, 0, 2 * Math.PI);
    for (const [colour, thickness] of /** @type {[string, number][]} */ ([['#000', 3], ['#fff', 1]])) {
      layer.strokeStyle = colour;
      layer.lineWidth = thickness;
      layer.stroke();
    }
  }

  /**
   * @param {number[][]} strokes in the image's pixels
   * @param {number} width
   * @param {number[] | null} pointer
   */
  drawMarks(strokes, width, pointer) {
    const layer = this.layers[2];
    layer.clearRect(0, 0, layer.canvas.width, layer.canvas.height);
    layer.lineCap = layer.lineJoin = 'round';
    strokes.forEach((stroke, number) => {
      layer.strokeStyle = number % 2 === 0 ? '#ff4d6dcc' : '#4dc3ffcc';
      layer.lineWidth = width;
      layer.beginPath();
      for (let i = 0; i < stroke.length; i += 2) {
        const [x, y] = this.toScreen([stroke[i], stroke[i + 1]]);
        layer.lineTo(x, y);
        layer.lineTo(x + 0.01, y);
      }
      layer.stroke();
    });
    if (pointer) {
      this.drawRing(pointer, Math.max(5, width / 2));
    }
  }
}
