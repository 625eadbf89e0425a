// What the page says in words: the fit, the count, a region's measures and the export. Names and messages are only ever set as text.

import {all, element} from './dom.js';

/** @param {import('./server.js').State} state */
export function showFit({fit, images, tuning}) {
  const truths = images.filter(entry => entry.corrected).length;
  element('fit').textContent = `Fit to ${truths} ${truths === 1 ? 'truth' : 'truths'}`;
  element('fit').disabled = fit.running || tuning.isThorough;
  element('fit').title = tuning.isThorough ? 'A fit teaches the quick counter. Teach the thorough one with examples.' : '';
  element('fitting').hidden = !fit.running;
  element('progress').setAttribute('value', String(fit.progress));
  const isNews = element('outcome').textContent !== fit.outcome;
  element('outcome').textContent = fit.outcome;
  element('swap').hidden = !fit.canCompare || fit.running;
  element('swap').textContent = fit.showsBefore ? 'Switch to after the fit' : 'Switch to before the fit';
  if (isNews) {
    all('aside')[0].scrollTop = all('aside')[0].scrollHeight;
  }
}

/**
 * @param {import('./server.js').Labels} labels
 * @param {boolean} counts
 */
export function showCount({measures, isTruth, isPending, range, objectSize}, counts) {
  const noun = `${counts ? 'object' : 'region'}${measures.length === 1 ? '' : 's'}`;
  const doubt = range && range[0] < range[1] ? `(${range[0]} to ${range[1]}) ` : '';
  element('count').textContent = isPending ? '' : `${measures.length} ${doubt}${isTruth ? 'corrected ' : ''}${noun}`;
  element('size').textContent = objectSize ? `Counted at a size of ${Math.round(objectSize)} pixels.` : '';
}

/**
 * @param {import('./server.js').Measures | undefined} own
 * @param {boolean} counts
 */
export function showMeasures(own, counts) {
  const round = (/** @type {number[]} */ values) => values.map(value => Number(Number(value).toPrecision(4))).join(', ');
  element('measures').textContent = !own ? '' :
    `${counts ? 'Object' : 'Region'} ${own.label}: area ${own.area} px, box ${own.box[2]} × ${own.box[3]}, ` +
      `perimeter ${round([own.perimeter])}, centre (${round(own.centroid)}), RGB (${round(own.rgb)})`;
}

/** @param {Record<string, string> & {problems: string[]}} result */
export function showExport(result) {
  for (const key of ['pipeline', 'labels', 'terms', 'command', 'java']) {
    element(`exported-${key}`).textContent = result[key];
  }
  element('exported-problems').textContent = result.problems.join('\n');
  /** @type {HTMLDialogElement} */ (document.querySelector('dialog')).showModal();
}
