// Joins the controls, the viewer and the server. Names and messages are only ever set as text.

import {control, makeControls, showValues} from './controls.js';
import {all, element, make, showPressed} from './dom.js';
import {showCount, showExport, showFit, showMeasures} from './panel.js';
import {Queue} from './queue.js';
import {cut, expand, get, picture, post, postMark} from './server.js';
import {Strip} from './strip.js';
import {addConfidenceSlider, showCounter, showDoubts, showSearch} from './thorough.js';
import {circleAcross, HINTS, Tools} from './tools.js';
import {MASKED, Viewer} from './viewer.js';

const POLL_MILLIS = 200;
/** These tools change the pipeline, so they work on its result and not on the corrected one. */
const SETTING_TOOLS = ['pan', 'size', 'example', 'unlike'];

/** @type {import('./server.js').State} */
let state;
/** @type {import('./server.js').Measures[]} */
let measures = [];
/** @type {{hierarchy: import('./server.js').Hierarchy, finest: Int32Array} | null} */
let slidable = null;
let image = 0;
let stage = 'regions';
let shownPicture = '';
let shownJob = '';
let marksWaiting = 0;
let cutterIsWarm = false;
let watchesSearch = false;
let exporting = false;

const viewer = new Viewer(element('view'));
const counts = () => shownJob === 'count';
const tools = new Tools(viewer, useTool, label => showMeasures(measures.find(region => region.label === label), counts()));
const strip = new Strip();
const queue = new Queue(() => state && showState(state));

/** @param {import('./server.js').State} next */
function showState(next) {
  state = next;
  if (shownJob !== state.tuning.job) {
    showJob();
  }
  // A later change of the user's may still be on its way.
  if (queue.waiting <= 1) {
    showValues(state.tuning.values);
  }
  showCounter(state, queue.waiting <= 1);
  if (tools.tool === 'unlike' && !state.tuning.isThorough) {
    chooseTool('pan');
  }
  element('kind').hidden = !state.tuning.hasKind;
  element('take-back').hidden = state.examples.length === 0;
  element('name').textContent = state.images[image].name;
  element('fitted').hidden = !state.tuning.isFitted;
  strip.show(state.images, image);
  showPressed('stage', stage);
  all('[data-stage="corrected"]')[0].disabled = !state.images[image].corrected;
  element('accept').disabled = state.images[image].corrected;
  showFit(state);
}

function showJob() {
  shownJob = state.tuning.job;
  makeControls(state.tuning.controls, changeSetting);
  showValues(state.tuning.values);
  if (counts()) {
    addConfidenceSlider(() => changeSetting('min-confidence'));
  } else {
    control('level').addEventListener('input', slide);
  }
  all('[data-only]').forEach(part => part.toggleAttribute('hidden', part.dataset.only !== shownJob));
  showPressed('job', shownJob);
}

/** @param {import('./server.js').Labels} labels */
function labelsToShow({runs, mask, width, height}) {
  const shown = expand(runs, width * height);
  return counts() && mask.length > 0 ? expand(mask, shown.length).map((kept, p) => kept ? shown[p] : MASKED) : shown;
}

async function refresh() {
  if (stage === 'corrected' && !state.images[image].corrected) {
    stage = 'regions';
  }
  showState(state);
  const showsRegions = stage === 'regions' || stage === 'corrected';
  const wanted = showsRegions ? `${image}` : `${image} ${stage} ${strip.generation}`;
  /** @type {import('./server.js').Labels} */
  const labels = await get(`images/${image}/labels${stage === 'corrected' ? '?corrected' : ''}`);
  if (labels.isPending || labels.isSearching) {
    watchSearch();
  }
  if (wanted !== shownPicture) {
    viewer.bitmap = await createImageBitmap(await picture(image, showsRegions ? 'photo' : stage));
    shownPicture = wanted;
  }
  measures = labels.measures;
  element('warnings').replaceChildren(...labels.warnings.map(text => make('li', {textContent: text})));
  element('undo').disabled = !labels.canUndo;
  element('redo').disabled = !labels.canRedo;
  // The slider has moved on since, and the page shows its own cut.
  if (counts() || !viewer.groups || control('level').value === String(Number(Number(state.tuning.values.level).toFixed(2)))) {
    showCount(labels, counts());
    showDoubts(labels);
    viewer.doubtful = new Set(labels.doubtful);
    viewer.otherKind = labels.otherKind || null;
    viewer.examples = labels.isTruth ? [] : state.examples.filter(example => example.image === image);
    viewer.objects = counts() ? measures : null;
    viewer.groups = null;
    viewer.isTruth = labels.isTruth;
    viewer.marked = labels.marked || null;
    viewer.labels = showsRegions ? labelsToShow(labels) : null;
    viewer.setSize(labels.width, labels.height);
    viewer.draw();
    tools.show();
  }
  if (!slidable && !counts()) {
    const hierarchy = await get(`images/${image}/hierarchy`);
    slidable = {hierarchy, finest: expand(hierarchy.runs, labels.width * labels.height)};
  }
  strip.refresh();
}

/**
 * @param {import('./server.js').State} next
 * @param {boolean} keepsHierarchy
 */
function pipelineChanged(next, keepsHierarchy) {
  state = next;
  strip.generation++;
  slidable = keepsHierarchy ? slidable : null;
  stage = stage === 'corrected' && SETTING_TOOLS.includes(tools.tool) ? 'regions' : stage;
  return refresh();
}

/** @param {import('./server.js').Edit} change */
function edit(change) {
  queue.add(async () => {
    const next = await post(`images/${image}/edit`, change);
    if (!['merge', 'split', 'delete', 'add', 'accept', 'empty'].includes(change.kind)) {
      strip.generation++;
      slidable = null;
    }
    state = next;
    stage = 'corrected';
    await refresh();
  });
}

/**
 * The outline is painted as soon as it comes. The regions and their measures follow when no further click is waiting.
 * @param {import('./server.js').Edit} use
 */
function mark(use) {
  marksWaiting++;
  queue.add(async () => {
    try {
      state = await postMark(image, use, marked => viewer.showMarked(marked));
      stage = 'corrected';
    } finally {
      if (--marksWaiting === 0) {
        await refresh();
      }
    }
  });
}

/** @param {import('./server.js').Edit} use */
function useTool(use) {
  const [stroke] = use.strokes || [];
  if (use.kind === 'size') {
    const values = {'object-size': String(Math.round(circleAcross(stroke)[2]))};
    queue.add(async () => pipelineChanged(await post('settings', values), false));
  } else if (use.kind === 'example' || use.kind === 'unlike') {
    teach(stroke, use.kind === 'unlike');
  } else if (use.kind === 'mark' || use.kind === 'refine') {
    mark(use);
  } else {
    edit(use);
  }
}

/**
 * @param {number[]} place a click, or two corners of a box
 * @param {boolean} unlike
 */
function teach(place, unlike) {
  queue.add(async () => pipelineChanged(await post(`images/${image}/example`, {place, unlike}), false));
}

function acceptOtherKind() {
  if (viewer.otherKind) {
    const [x, y, width, height] = viewer.otherKind;
    chooseTool('pan');
    teach([x, y, x + width - 1, y + height - 1], false);
  }
}

/** @param {string} path */
function changePipeline(path) {
  if (!SETTING_TOOLS.includes(tools.tool)) {
    chooseTool('pan');
  }
  queue.add(async () => pipelineChanged(await post(path), false));
}

/** It asks outside the queue, so the page answers while the server searches. */
async function watchSearch() {
  if (watchesSearch) {
    return;
  }
  watchesSearch = true;
  for (;;) {
    /** @type {import('./server.js').State | null} */
    const next = await get('state').catch(() => null);
    if (!next || !(next.thorough.search.running || exporting)) {
      break;
    }
    showSearch(next, exporting);
    await new Promise(resolve => setTimeout(resolve, POLL_MILLIS));
  }
  watchesSearch = false;
  queue.add(async () => {
    state = await get('state');
    showSearch(state, false);
    strip.generation++;
    await refresh();
  });
}

/** A thorough export searches every image, so it shows its progress. */
async function exportAll() {
  exporting = state.tuning.isThorough;
  const result = post('export').finally(() => {
    exporting = false;
  });
  if (exporting) {
    watchSearch();
  }
  showExport(await result);
}

/** @param {string} job */
function switchJob(job) {
  chooseTool('pan');
  queue.add(async () => {
    const next = await post(`job/${job}`);
    stage = 'regions';
    viewer.groups = null;
    await pipelineChanged(next, false);
  });
}

/** @param {number} number */
function open(number) {
  queue.add(() => {
    image = (number + state.images.length) % state.images.length;
    stage = stage === 'regions' && !['size', 'example', 'unlike'].includes(tools.tool) ? 'corrected' : stage;
    viewer.examples = [];
    slidable = null;
    viewer.bitmap = viewer.labels = viewer.groups = viewer.marked = viewer.otherKind = null;
    shownPicture = element('count').textContent = '';
    element('warnings').replaceChildren();
    element('doubtful').hidden = element('other-kind').hidden = true;
    viewer.showWhole();
    tools.forget();
    all('#strip button')[image].scrollIntoView({block: 'nearest', inline: 'nearest'});
    return refresh();
  });
}

/** @param {string} name */
function chooseTool(name) {
  tools.tool = element('view').dataset.tool = name;
  tools.forget();
  element('hint').textContent = HINTS[name];
  element('brush-row').hidden = !tools.paints;
  showPressed('tool', name);
  if (name !== 'pan') {
    showStage(SETTING_TOOLS.includes(name) ? 'regions' : 'corrected');
  }
  if (name === 'mark' && !cutterIsWarm) {
    cutterIsWarm = true;
    queue.add(() => post(`images/${image}/warm-up`));
  }
}

/**
 * Edits apply to the corrected regions, so no tool is kept while others are shown.
 * @param {string} name
 */
function chooseStage(name) {
  if (name !== 'corrected' || SETTING_TOOLS.includes(tools.tool)) {
    chooseTool('pan');
  }
  showStage(name);
}

/** @param {string} name */
function showStage(name) {
  queue.add(() => {
    stage = name;
    return refresh();
  });
}

function slide() {
  const level = Number(control('level').value);
  if (slidable && (stage === 'regions' || stage === 'corrected')) {
    viewer.groups = cut(slidable.hierarchy, level);
    viewer.isTruth = false;
    viewer.showMarked(null);
    element('count').textContent = `about ${new Set(viewer.groups).size - 1} regions`;
    if (viewer.labels === slidable.finest) {
      viewer.drawRegions();
    } else {
      viewer.showLabels(slidable.finest);
    }
  }
}

/** @param {string} name */
function changeSetting(name) {
  // Setting one scale alone would move the other to the paper's default.
  const names = name.endsWith('-scale') ? ['min-scale', 'max-scale'] : [name];
  if (names.length > 1 && Number(control('min-scale').value) > Number(control('max-scale').value)) {
    control('min-scale').value = control('max-scale').value = control(name).value;
  }
  const values = Object.fromEntries(names.map(own => [own, control(own).value]));
  if (!tools.teaches) {
    chooseTool('pan');
  }
  queue.add(async () => {
    // A slider may have moved on meanwhile.
    if (names.every(own => values[own] === control(own).value) || !['level', 'min-confidence'].includes(name)) {
      await pipelineChanged(await post('settings', values), name === 'level' || name === 'min-area');
    }
  });
}

/** @param {string} action */
function steerFit(action) {
  queue.add(async () => {
    const next = await post(`fit/${action}`);
    if (action === 'swap') {
      chooseTool('pan');
      await pipelineChanged(next, false);
    } else {
      showState(next);
    }
    if (action === 'start') {
      watchFit();
    }
  });
}

async function watchFit() {
  /** @type {import('./server.js').State | null} */
  const next = await get('state').catch(() => null);
  if (next && next.fit.running) {
    showFit(next);
    setTimeout(watchFit, POLL_MILLIS);
  } else {
    queue.add(async () => pipelineChanged(await get('state'), false));
  }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key.toLowerCase();
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.altKey || target.closest('dialog, select, [type="number"], [type="text"]')) {
    return;
  }
  /** @type {Record<string, () => void>} */
  const actions = event.ctrlKey || event.metaKey ?
    {z: () => edit({kind: event.shiftKey ? 'redo' : 'undo'}), y: () => edit({kind: 'redo'})} :
    {
      '[': () => open(image - 1), ']': () => open(image + 1), 'escape': () => tools.forget(),
      '+': () => tools.zoom(1.25), '=': () => tools.zoom(1.25), '-': () => tools.zoom(0.8),
      ...Object.fromEntries(all('[data-key]:not([hidden])').map(button => [button.dataset.key, () => button.click()])),
    };
  if (actions[key]) {
    event.preventDefault();
    actions[key]();
  }
}

all('#stages button').forEach(button => button.addEventListener('click', () => chooseStage(String(button.dataset.stage))));
all('#tools button').forEach(button => button.addEventListener('click', () => chooseTool(String(button.dataset.tool))));
['undo', 'redo', 'accept', 'empty', 'discard'].forEach(kind => element(kind).addEventListener('click', () => edit({kind})));
element('brush').addEventListener('input', () => {
  tools.brush = Number(element('brush').value);
});
all('[data-job]').forEach(button => button.addEventListener('click', () => switchJob(String(button.dataset.job))));
element('any-kind').onclick = () => changePipeline('examples/clear');
element('take-back').onclick = () => changePipeline('examples/take-back');
element('other-kind').onclick = acceptOtherKind;
element('thorough').onchange = () => changePipeline(all('#thorough:checked').length > 0 ? 'counter/thorough' : 'counter/quick');
element('stop-export').onclick = () => post('export/stop').catch(() => null);
element('whole').onclick = () => viewer.showWhole();
element('fit').onclick = () => steerFit('start');
element('cancel').onclick = () => steerFit('cancel');
element('swap').onclick = () => steerFit('swap');
element('export').onclick = () => queue.add(exportAll);
document.onkeydown = onKey;

chooseTool('pan');
queue.add(async () => {
  state = await get('state');
  showJob();
  strip.fill(state.images, open);
  open(0);
  if (state.fit.running) {
    watchFit();
  }
});
