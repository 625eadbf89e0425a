// Turns the mouse, a finger or the keyboard into panning and edits.

/** @type {Record<string, string>} */
export const HINTS = {
  pan: 'Drag to pan, and use the wheel to zoom. On the image, arrows move the pointer and Space presses or lifts it.',
  size: 'Drag across a typical object, from one side to the other, so that the circle fits it.',
  example: 'Click a few objects of the kind that is to be counted, or drag a box round each.',
  unlike: 'Click something that is not to be counted, or drag a box round it. Things like it are then left out too.',
  mark: 'Click an object, or drag a box round it. Ctrl+click, or Refine, corrects the tinted one.',
  refine: 'Click a part that the tinted object lacks to add it, or a part that is too much to remove it.',
  merge: 'Click two, or drag across several, to make them one. Escape starts again.',
  split: 'Draw one stroke inside each of the two parts. Escape starts again.',
  delete: 'Click an object, or drag across several, to delete them.',
  add: 'Click an object that was missed, or draw round it.',
  exclude: 'Paint over what is to be left out.',
  include: 'Paint over what is to count again.',
};

/** @type {Record<string, number[]>} */
const ARROWS = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]};
const ZOOM_STEP = 1.25;
const LINE = 4;
/** A box with a shorter side, on the screen, is a click that slipped. */
const LEAST_BOX = 5;

/**
 * Returns x, y and the diameter of the circle that lies between a stroke's ends.
 * @param {number[]} stroke
 */
export function circleAcross(stroke) {
  const [x, y] = stroke.slice(-2);
  return [(stroke[0] + x) / 2, (stroke[1] + y) / 2, Math.hypot(x - stroke[0], y - stroke[1])];
}

export class Tools {
  /**
   * @param {import('./viewer.js').Viewer} viewer
   * @param {(edit: import('./server.js').Edit) => void} onEdit
   * @param {(label: number) => void} onPoint
   */
  constructor(viewer, onEdit, onPoint) {
    this.viewer = viewer;
    this.onEdit = onEdit;
    this.onPoint = onPoint;
    this.tool = 'pan';
    this.brush = 32;
    /** @type {number[][]} */
    this.strokes = [];
    /** What the pressed pointer is doing: "pan", "draw" or nothing. */
    this.pressed = '';
    /** Whether the press corrects the marked object. */
    this.refines = false;
    this.pointer = [viewer.box.clientWidth / 2, viewer.box.clientHeight / 2];
    this.byKeyboard = false;
    this.listen(viewer.box);
  }

  /** @param {HTMLElement} box */
  listen(box) {
    const follow = (/** @type {MouseEvent} */ event) => {
      const corner = box.getBoundingClientRect();
      this.byKeyboard = false;
      this.moveTo(event.clientX - corner.left, event.clientY - corner.top);
    };
    box.addEventListener('pointerdown', event => {
      box.setPointerCapture(event.pointerId);
      follow(event);
      this.press(event.button !== 0 || event.shiftKey, event.ctrlKey || event.metaKey);
    });
    box.addEventListener('pointermove', follow);
    box.addEventListener('pointerup', () => this.lift());
    box.addEventListener('pointercancel', () => this.forget());
    box.addEventListener('contextmenu', event => event.preventDefault());
    box.addEventListener('wheel', event => {
      event.preventDefault();
      follow(event);
      this.zoom(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / (event.deltaMode ? 3 : 100))));
    }, {passive: false});
    box.addEventListener('keydown', event => {
      const arrow = ARROWS[event.key];
      if (arrow) {
        const step = event.shiftKey ? 1 : 10;
        const x = Math.max(0, Math.min(box.clientWidth, this.pointer[0] + step * arrow[0]));
        const y = Math.max(0, Math.min(box.clientHeight, this.pointer[1] + step * arrow[1]));
        this.byKeyboard = true;
        this.moveTo(x, y);
      } else if (event.key !== ' ') {
        return;
      } else if (this.pressed) {
        this.lift();
      } else {
        this.press(false, false);
      }
      event.preventDefault();
    });
  }

  get paints() {
    return this.tool === 'exclude' || this.tool === 'include';
  }

  get marks() {
    return this.tool === 'mark' || this.tool === 'refine';
  }

  get teaches() {
    return this.tool === 'example' || this.tool === 'unlike';
  }

  /** @param {number} factor */
  zoom(factor) {
    this.viewer.zoomBy(factor, this.pointer[0], this.pointer[1]);
    this.show();
  }

  /**
   * @param {boolean} pans
   * @param {boolean} withControl
   */
  press(pans, withControl) {
    this.refines = this.tool === 'refine' || (this.marks && withControl);
    this.pressed = pans || this.tool === 'pan' ? 'pan' : 'draw';
    if (this.pressed === 'draw') {
      this.strokes.push(this.viewer.toImage(this.pointer[0], this.pointer[1]));
    }
    this.show();
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  moveTo(x, y) {
    if (this.pressed === 'pan') {
      this.viewer.pan(x - this.pointer[0], y - this.pointer[1]);
    } else if (this.pressed === 'draw') {
      this.strokes[this.strokes.length - 1].push(...this.viewer.toImage(x, y));
    }
    this.pointer = [x, y];
    this.show();
  }

  lift() {
    const needsMore = this.tool === 'split' ? this.strokes.length < 2 : this.tool === 'merge' && this.touched().length < 2;
    const isComplete = this.pressed === 'draw' && !needsMore;
    this.pressed = '';
    if (isComplete) {
      this.onEdit(this.marks || this.teaches || (this.tool === 'add' && this.isClick()) ?
        {kind: this.refines ? 'refine' : this.tool, strokes: [this.corners() || this.strokes[0].slice(0, 2)]} :
        {kind: this.tool, strokes: this.strokes, width: Math.max(1, Math.round(this.brush / this.viewer.zoom))});
      this.forget();
    }
  }

  isClick() {
    const [stroke] = this.strokes;
    return stroke.every((value, i) => Math.abs(value - stroke[i % 2]) * this.viewer.zoom < LEAST_BOX);
  }

  /** Returns two corners of the box that is being dragged round an object, or null if there is none. */
  corners() {
    if (!(this.marks || this.teaches) || this.refines || this.strokes.length === 0) {
      return null;
    }
    const [x0, y0] = this.strokes[0];
    const [x1, y1] = this.strokes[0].slice(-2);
    const side = Math.min(Math.abs(x1 - x0), Math.abs(y1 - y0));
    return side > 1 && side * this.viewer.zoom >= LEAST_BOX ? [x0, y0, x1, y1] : null;
  }

  /** Returns the regions under the strokes so far. */
  touched() {
    const labels = new Set();
    for (const stroke of this.strokes) {
      for (let i = 0; i < stroke.length; i += 2) {
        labels.add(this.viewer.labelAt([stroke[i], stroke[i + 1]]));
      }
    }
    labels.delete(0);
    return [...labels];
  }

  forget() {
    this.strokes = [];
    this.pressed = '';
    this.show();
  }

  show() {
    const {viewer} = this;
    const label = viewer.groups ? 0 : viewer.labelAt(viewer.toImage(this.pointer[0], this.pointer[1]));
    const highlighted = this.paints || this.marks ? [] :
      [label, ...(this.tool === 'merge' || this.tool === 'delete' ? this.touched() : [])];
    if (String(highlighted) !== String(viewer.highlighted)) {
      viewer.highlighted = highlighted;
      viewer.drawRegions();
    }
    const circles = this.tool === 'size' ? this.strokes.map(circleAcross) : [];
    const pointer = this.paints || this.byKeyboard ? this.pointer : null;
    const corners = this.corners();
    viewer.drawMarks(circles.length > 0 || corners ? [] : this.strokes, this.paints ? this.brush : LINE, pointer);
    circles.forEach(circle => viewer.drawCircle(circle));
    if (corners) {
      viewer.drawBox(corners);
    }
    this.onPoint(label);
  }
}
