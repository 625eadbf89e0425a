// What the page shows of the thorough counter: its switch, its progress, the confidence slider and the count's range.

import {control} from './controls.js';
import {all, element} from './dom.js';

const input = (/** @type {string} */ id) => all(`#${id}`)[0];

/**
 * @param {import('./server.js').State} state
 * @param {boolean} exporting
 */
export function showSearch({thorough: {search}, exported, images}, exporting) {
  element('searching').hidden = !search.running && !exporting;
  element('search-step').textContent = (exporting ? `Exporting image ${exported + 1} of ${images.length}. ` : '') + search.step;
  element('search-progress').setAttribute('value', String(exporting ? (exported + search.progress) / images.length : search.progress));
  element('stop-export').hidden = !exporting;
}

/**
 * @param {import('./server.js').State} state
 * @param {boolean} isLatest false if a later change of the user's may still be on its way
 */
export function showCounter({tuning, thorough, fit}, isLatest) {
  all('[data-thorough]').forEach(part => part.toggleAttribute('hidden', !tuning.isThorough));
  input('thorough').disabled = fit.running;
  element('models').hidden = tuning.isThorough || thorough.problem !== '';
  element('models').textContent = `It takes seconds for an image, and knows far more things. Its first use fetches ${thorough.models}.`;
  element('models-problem').hidden = !thorough.problem || tuning.job !== 'count';
  element('models-problem').textContent = `The quick counter is in use, because the large models could not be had: ${thorough.problem}`;
  if (isLatest) {
    input('thorough').checked = tuning.isThorough;
    if (tuning.isThorough && !input('confidence').matches(':active')) {
      input('confidence').value = tuning.values['min-confidence'] || input('confidence').defaultValue;
    }
  }
}

/**
 * Puts a slider under the box of the least confidence. It fills the box as it moves.
 * @param {() => void} onSlide
 */
export function addConfidenceSlider(onSlide) {
  const template = /** @type {HTMLTemplateElement} */ (document.getElementById('confidence-slider'));
  control('min-confidence').after(template.content.cloneNode(true));
  input('confidence').addEventListener('input', () => {
    control('min-confidence').value = input('confidence').value;
    onSlide();
  });
}

/** @param {import('./server.js').Labels} labels */
export function showDoubts({doubtful = [], otherKind}) {
  element('doubtful').hidden = doubtful.length === 0;
  element('doubtful').textContent = `${doubtful.length} of them ${doubtful.length === 1 ? 'is' : 'are'} doubtful, and drawn dashed.`;
  element('other-kind').hidden = !otherKind;
}
