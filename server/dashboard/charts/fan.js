/** The series of a fan chart. */
import { exactPercent } from '../base/format.js';

/** @typedef {import('../base/surface.js').Point} Point */

/**
 * Bands between the quantiles, paired from the outside in, and the central line on top. A quantile
 * without a partner is a dashed line.
 * @param {Point[]} central
 * @param {{level: number, points: Point[]}[]} quantiles
 * @param {string} colour
 * @returns {import('./plot.js').Series[]}
 */
export function fan(central, quantiles, colour) {
  const sorted = [...quantiles].sort((first, second) => first.level - second.level);
  const pairs = Math.floor(sorted.length / 2);
  const bands = sorted.slice(0, pairs).map((lower, depth) => {
    const upper = sorted[sorted.length - 1 - depth];
    const label = `${exactPercent(lower.level)} to ${exactPercent(upper.level)}`;
    return {
      label,
      lower: lower.points,
      points: upper.points,
      colour,
      opacity: 0.1 + (0.25 * (depth + 1)) / pairs ** 1.2,
    };
  });
  const unpaired = sorted.slice(pairs, sorted.length - pairs).filter(({ level }) => level !== 0.5);
  return [
    { label: 'Central', points: central, colour },
    ...unpaired.map(({ level, points }) => ({ label: exactPercent(level), points, colour })),
    ...bands,
  ];
}
