/** Ties the life of a Chart.js chart to that of its element. */
import { element } from '../base/dom.js';
import { GRID, INK } from './palette.js';

/** @typedef {import('chart.js').ChartConfiguration<any, any>} Configuration */

/** In CSS pixels. On paper a chart has this shape, whatever the width of the screen. */
const PRINTED_WIDTH = 440;
const PRINTED_HEIGHT = 270;

Object.assign(Chart.defaults, {
  animation: false,
  maintainAspectRatio: false,
  color: INK,
  borderColor: GRID,
  locale: 'en-GB',
  devicePixelRatio: Math.max(devicePixelRatio, 2),
});
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

class ChartBox extends HTMLElement {
  /** @type {Configuration | undefined} */
  configuration;
  /** @type {import('chart.js').Chart | undefined} */
  chart;

  connectedCallback() {
    const canvas = this.querySelector('canvas');
    if (canvas && this.configuration) this.chart = new Chart(canvas, this.configuration);
  }

  disconnectedCallback() {
    this.chart?.destroy();
  }
}
customElements.define('chart-box', ChartBox);

addEventListener('beforeprint', () => {
  for (const chart of Object.values(Chart.instances)) chart.resize(PRINTED_WIDTH, PRINTED_HEIGHT);
});
addEventListener('afterprint', () => {
  for (const chart of Object.values(Chart.instances)) chart.resize();
});

/**
 * @param {string} description For those who cannot see it.
 * @param {Configuration} configuration
 */
export function chartBox(description, configuration) {
  const made = new ChartBox();
  made.configuration = configuration;
  made.append(element('canvas', { role: 'img', 'aria-label': description }));
  return made;
}
