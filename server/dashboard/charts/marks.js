/** A Chart.js plugin that draws labelled lines across a chart. */
import { INK } from './palette.js';

/**
 * @typedef {object} Mark
 * @property {'x' | 'y'} axis
 * @property {number} value
 * @property {string} [label] Of a mark on the x axis.
 */

export const LABEL_HEIGHT = 15;

/**
 * Labels stand above the chart, a row each, so that they never cover the data or one another.
 * @param {import('chart.js').Chart} chart
 * @param {Mark} mark
 * @param {number} row From 0, next to the chart.
 */
function drawMark({ ctx: pen, chartArea: area, scales }, { axis, value, label }, row) {
  const at = scales[axis].getPixelForValue(value);
  const top = label ? area.top - LABEL_HEIGHT * (row + 1) : area.top;
  const [from, to] =
    axis === 'x'
      ? [
          [at, top],
          [at, area.bottom],
        ]
      : [
          [area.left, at],
          [area.right, at],
        ];
  pen.save();
  pen.strokeStyle = pen.fillStyle = INK;
  pen.setLineDash([4, 3]);
  pen.beginPath();
  pen.moveTo(from[0], from[1]);
  pen.lineTo(to[0], to[1]);
  pen.stroke();
  pen.font = `600 12px ${Chart.defaults.font.family}`;
  pen.textAlign = 'right';
  pen.textBaseline = 'top';
  if (label) pen.fillText(label, at - 4, top);
  pen.restore();
}

/**
 * @param {Mark[]} marks
 * @returns {import('chart.js').Plugin}
 */
export function marksPlugin(marks) {
  const ascending = [...marks].sort((first, second) => first.value - second.value);
  return {
    id: 'marks',
    afterDatasetsDraw: (chart) => ascending.forEach((mark, row) => drawMark(chart, mark, row)),
  };
}
