/** What a comparison's views share: its lists have a row for each model. */
import { element, link } from '../base/dom.js';
import { words } from '../base/format.js';
import { address } from '../base/route.js';
import { COLOURS } from '../charts/palette.js';
import { Controls } from '../parts/controls.js';
import { tableCard } from '../parts/table.js';

/** @typedef {Succeeded<'ComparisonJob'>} Comparison */
/** @typedef {{label: string, reason?: string | null}} Row */
/** @typedef {import('../base/surface.js').Point} Point */

/**
 * A label that is just a model's name reads as that name does elsewhere.
 * @param {Comparison} job
 * @returns {(row: Row) => string}
 */
export function namer({ result }) {
  return ({ label }) => (result.models.some(({ model }) => model === label) ? words(label) : label);
}

/** @param {Row[]} rows Says why figures are missing. */
function reasons(rows) {
  const lines = new Set(
    rows.filter((row) => row.reason).map((row) => `${row.label}: ${row.reason}`),
  );
  return (
    lines.size > 0 &&
    element(
      'ul',
      { class: 'note' },
      [...lines].map((line) => element('li', {}, line)),
    )
  );
}

/**
 * @template {Row} Item
 * @param {Comparison} job
 * @param {string} title
 * @param {Item[]} rows
 * @param {(import('../parts/table.js').Column<Item> | false)[]} columns
 * @param {Content} [below]
 */
export function modelsCard(job, title, rows, columns, below) {
  /** @param {Row} row */
  function name(row) {
    const fit = job.result.models.find(({ label }) => label === row.label)?.fit;
    return fit ? link(address(['fits', fit]), namer(job)(row)) : namer(job)(row);
  }
  return tableCard(title, rows, [['Model', name], ...columns], [below, reasons(rows)]);
}

/**
 * A line for each model, in a colour that it keeps from chart to chart.
 * @template {Row} Item
 * @param {Comparison} job
 * @param {Item[]} rows
 * @param {(row: Item) => (number | null)[]} point
 */
export function lines(job, rows, point) {
  return job.result.models.map((model, index) => ({
    label: namer(job)(model),
    colour: COLOURS[index % COLOURS.length],
    dash: index,
    points: /** @type {Point[]} */ (
      rows
        .filter((row) => row.label === model.label)
        .map(point)
        .filter(([x]) => x !== null)
    ),
  }));
}

/**
 * A view of one sex's rows of a list.
 * @template {{sex: Sex}} Item
 * @param {string} path
 * @param {string} title
 * @param {(result: Comparison['result']) => Item[]} list
 * @param {(job: Comparison, rows: Item[], controls: Controls) => Content} render
 * @returns {View<Comparison>}
 */
export function bySexView(path, title, list, render) {
  return {
    path,
    title,
    when: (job) => list(job.result).length,
    render(job, visit) {
      const controls = new Controls(visit);
      const sex = controls.choose('sex', [...new Set(list(job.result).map((row) => row.sex))]);
      return [
        controls.bar,
        render(
          job,
          list(job.result).filter((row) => row.sex === sex),
          controls,
        ),
      ];
    },
  };
}
