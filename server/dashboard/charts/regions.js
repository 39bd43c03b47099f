/** A Chart.js plugin that shades the highest-density regions behind a scatter of models. */
import { COLOURS, faded } from './palette.js';

const OPACITY = 0.16;

/**
 * The first and the second scores that the regions cover.
 * @param {Api<'ModelRiskPicture'>} picture
 */
export function extent({ grid: { first_scores: across, second_scores: up, density }, regions }) {
  const least = Math.min(...regions.map(({ threshold }) => threshold));
  return [
    across.filter((_, i) => density[i].some((value) => value >= least)),
    up.filter((_, j) => density.some((column) => column[j] >= least)),
  ];
}

/**
 * @param {Api<'ModelRiskPicture'>} picture
 * @returns {import('chart.js').Plugin}
 */
export function regionsPlugin({ grid, regions }) {
  const { first_scores: across, second_scores: up, density } = grid;
  const [width, height] = [across, up].map((scores) => scores[1] - scores[0]);
  return {
    id: 'regions',
    beforeDatasetsDraw({ ctx: pen, chartArea: area, scales: { x, y } }) {
      pen.save();
      pen.beginPath();
      pen.rect(area.left, area.top, area.width, area.height);
      pen.clip();
      pen.fillStyle = faded(COLOURS[0], OPACITY);
      for (const { threshold } of regions) {
        pen.beginPath();
        density.forEach((column, i) =>
          column.forEach((value, j) => {
            if (value < threshold) return;
            const [left, right] = [-0.5, 0.5].map((side) =>
              x.getPixelForValue(across[i] + side * width),
            );
            const [bottom, top] = [-0.5, 0.5].map((side) =>
              y.getPixelForValue(up[j] + side * height),
            );
            pen.rect(left, top, right - left, bottom - top);
          }),
        );
        pen.fill();
      }
      pen.restore();
    },
  };
}
