// What the server sends, and the ways to ask for it. Addresses are relative, so they carry the token.

/**
 * @typedef {{running: boolean, progress: number, outcome: string, canCompare: boolean, showsBefore: boolean}} Fit
 * @typedef {{name: string, corrected: boolean}} Entry
 * @typedef {{name: string, caption: string, help: string, choices: string[], range: (number | string)[],
 *     takesUnit: boolean}} Control
 * @typedef {{job: string, values: Record<string, string>, controls: Control[], isThorough: boolean, hasKind: boolean,
 *     isFitted: boolean}} Tuning
 * @typedef {{models: string, problem: string, search: {running: boolean, step: string, progress: number}}} Thorough
 * @typedef {{box: number[], clicks: {x: number, y: number, inside: boolean}[]}} Place
 * @typedef {{image: number, place: Place, unlike: boolean}} Example
 * @typedef {{tuning: Tuning, thorough: Thorough, fit: Fit, examples: Example[], exported: number, images: Entry[]}} State
 * @typedef {{label: number, area: number, box: number[], centroid: number[], rgb: number[], perimeter: number}} Measures
 * @typedef {{width: number, height: number, runs: number[], measures: Measures[], isTruth: boolean,
 *     mask: number[], objectSize: number, warnings: string[], canUndo: boolean, canRedo: boolean, marked?: Marked,
 *     isPending: boolean, isSearching: boolean, range?: number[], doubtful?: number[], otherKind?: number[]}} Labels
 * @typedef {Place & {runs: number[]}} Marked
 * @typedef {{runs: number[], merges: number[][], levels: number[]}} Hierarchy
 * @typedef {{kind: string, strokes?: number[][], width?: number}} Edit
 */

const STOPPED = 'amr tune has stopped; start it again, and open the address that it prints';

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error(STOPPED);
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response;
}

/** @param {string} path */
export async function get(path) {
  return (await request(path)).json();
}

/**
 * @param {string} path
 * @param {object} [body]
 */
export async function post(path, body = {}) {
  return (await request(path, {method: 'POST', body: JSON.stringify(body)})).json();
}

/**
 * The answer's first line is the outline, and its second, which comes when that is saved, is the state.
 * @param {number} image
 * @param {Edit} edit
 * @param {(marked: Marked) => void} onOutline
 * @returns {Promise<State>}
 */
export async function postMark(image, edit, onOutline) {
  const response = await request(`images/${image}/mark`, {method: 'POST', body: JSON.stringify(edit)});
  const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
  const decoder = new TextDecoder();
  let text = '';
  const line = async (/** @type {number} */ number) => {
    while (text.split('\n').length <= number + 1) {
      const {value} = await reader.read().catch(() => ({value: null}));
      if (!value) {
        throw new Error(STOPPED);
      }
      text += decoder.decode(value, {stream: true});
    }
    return JSON.parse(text.split('\n')[number]);
  };
  onOutline((await line(0)).marked);
  const {state, error} = await line(1);
  if (error) {
    throw new Error(error);
  }
  return state;
}

/**
 * @param {number} image
 * @param {string} stage
 */
export async function picture(image, stage) {
  return (await request(`images/${image}/picture/${stage}`)).blob();
}

/**
 * Expands pairs of a label and a length.
 * @param {number[]} runs
 * @param {number} size
 */
export function expand(runs, size) {
  const labels = new Int32Array(size);
  for (let i = 0, p = 0; i < runs.length; p += runs[i + 1], i += 2) {
    labels.fill(runs[i], p, p + runs[i + 1]);
  }
  return labels;
}

/**
 * Returns the group of each finest region after the merges up to a level.
 * @param {Hierarchy} hierarchy
 * @param {number} level
 */
export function cut(hierarchy, level) {
  let count = 1;
  for (let i = 0; i < hierarchy.runs.length; i += 2) {
    count = Math.max(count, hierarchy.runs[i] + 1);
  }
  count = hierarchy.merges.reduce((most, [a, b]) => Math.max(most, a + 1, b + 1), count);
  const group = Int32Array.from({length: count}, (_, label) => label);
  const root = (/** @type {number} */ label) => {
    while (group[label] !== label) {
      label = group[label] = group[group[label]];
    }
    return label;
  };
  for (let i = 0; i < hierarchy.levels.length && hierarchy.levels[i] <= level; i++) {
    group[root(hierarchy.merges[i][0])] = root(hierarchy.merges[i][1]);
  }
  return group.map((_, label) => root(label));
}
