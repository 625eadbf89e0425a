// The controls of the settings, which the server describes.

import {all, element, make} from './dom.js';

export const control = (/** @type {string} */ name) => all(`aside [name="${name}"]`)[0];

/** @param {HTMLInputElement} slider */
function showPosition(slider) {
  element(`${slider.name}-value`).textContent = Number(slider.value).toFixed(2);
}

/**
 * Replaces the controls. The level, which has a preview, is a slider at the top. An empty box leaves its number to the pipeline.
 * @param {import('./server.js').Control[]} rows
 * @param {(name: string) => void} onChange
 */
export function makeControls(rows, onChange) {
  element('controls').replaceChildren();
  for (const {name, caption, help, choices, takesUnit, range: [least, greatest]} of rows) {
    const slides = name === 'level';
    const step = greatest === 1 ? 0.01 : 1;
    // A number box would drop a value such as 12um.
    const type = slides ? 'range' : takesUnit ? 'text' : 'number';
    const input = choices.length > 0 ? make('select', {name}) :
      make('input', {name, type, min: least, max: greatest, step, placeholder: 'auto'});
    input.append(...choices.map(choice => new Option(choice)));
    input.addEventListener('change', () => onChange(name));
    if (slides) {
      input.addEventListener('input', () => showPosition(control(name)));
    }
    const label = make('label', {textContent: caption});
    label.append(slides ? make('output', {id: `${name}-value`}) : '', input, make('small', {textContent: help}));
    element('controls')[slides ? 'prepend' : 'append'](label);
  }
}

/**
 * Leaves alone a slider that is being held.
 * @param {Record<string, string>} values
 */
export function showValues(values) {
  for (const [name, value] of Object.entries(values)) {
    if (!control(name).matches('[type="range"]:active')) {
      control(name).value = value;
    }
  }
  all('#controls [type="range"][name]').forEach(showPosition);
}
