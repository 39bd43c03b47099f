/** A surface as a map of ages by years. Chart.js draws the axes, and a plugin the cells. */
import { element } from '../base/dom.js';
import { within } from '../base/surface.js';
import { AXES, columnHeading, fixedScaleOptions, reading } from './axes.js';
import { chartBox } from './canvas.js';
import { colourScale, drawKey, KEY_WIDTH, pixel } from './colour_scale.js';
import { figure } from './figure.js';

const NO_VALUE = '#c9ced4';

/**
 * One pixel for each cell, with the oldest age on top.
 * @param {Surface} surface
 * @param {import('./colour_scale.js').ColourScale} scale
 */
function paint({ values }, scale) {
  const image = new ImageData(values[0].length, values.length);
  values.forEach((row, age) =>
    row.forEach((value, year) => {
      image.data.set(pixel(scale, value), 4 * ((values.length - 1 - age) * image.width + year));
    }),
  );
  const canvas = element('canvas', { width: image.width, height: image.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * @param {Surface} surface
 * @param {import('./axes.js').Axis} axis
 * @param {HTMLElement} readout Gets the cell under the pointer.
 * @returns {import('chart.js').Plugin}
 */
function cellsPlugin(surface, axis, readout) {
  const scale = colourScale(
    axis,
    surface.values.flat().filter((value) => value !== null),
  );
  const cells = paint(surface, scale);
  return {
    id: 'cells',
    afterDatasetsDraw(chart) {
      const {
        ctx: pen,
        chartArea: { left, top, width, height },
      } = chart;
      pen.save();
      pen.fillStyle = NO_VALUE;
      pen.fillRect(left, top, width, height);
      pen.imageSmoothingEnabled = false;
      pen.drawImage(cells, left, top, width, height);
      pen.restore();
      drawKey(chart, scale);
    },
    afterEvent({ scales }, { event }) {
      const year = Math.round(scales.x.getValueForPixel(event.x ?? NaN) ?? NaN);
      const age = Math.round(scales.y.getValueForPixel(event.y ?? NaN) ?? NaN);
      const value = surface.values[age - surface.ages[0]]?.[year - surface.years[0]];
      const inside = value !== undefined && event.type !== 'mouseout';
      readout.textContent = inside ? `Age ${age} in ${year}: ${reading(axis, value)}` : '';
    },
  };
}

/**
 * @param {import('./axes.js').Axis} axis
 * @param {number[]} range
 */
function cellAxis(axis, range) {
  return {
    ...fixedScaleOptions(axis, range[0] - 0.5, range[1] + 0.5),
    grid: { drawOnChartArea: false },
  };
}

/**
 * @param {object} spec
 * @param {string} spec.title
 * @param {string} [spec.note]
 * @param {Surface} spec.surface
 * @param {Surface} [spec.drawn] A part of it to draw. The numbers are still those of the whole.
 * @param {import('./axes.js').Axis} spec.axis Of the colours.
 */
export function heatMap(spec) {
  const { surface, drawn = surface, axis } = spec;
  const readout = element('p', { class: 'readout' });
  const chart = chartBox(`${spec.title}: ${axis.label} by age and calendar year`, {
    type: 'scatter',
    data: { datasets: [] },
    plugins: [cellsPlugin(drawn, axis, readout)],
    options: {
      layout: { padding: { top: 8, right: KEY_WIDTH } },
      scales: { x: cellAxis(AXES.year, drawn.years), y: cellAxis(AXES.age, drawn.ages) },
      plugins: { legend: { display: false } },
    },
  });
  chart.classList.add('tall');
  return figure(spec, [chart, readout], () => [
    [`${columnHeading(axis)} by age and year`, ...within(surface.years)],
    ...surface.values.map((row, index) => [surface.ages[0] + index, ...row]),
  ]);
}
