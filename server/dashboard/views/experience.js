/** Actual against expected deaths. */
import { exactPercent, percent, pValue, span, tenths, whole } from '../base/format.js';
import { bySex } from '../base/surface.js';
import { AXES } from '../charts/axes.js';
import { plot } from '../charts/plot.js';
import { Controls } from '../parts/controls.js';
import { grid, tiles } from '../parts/layout.js';
import { tableCard } from '../parts/table.js';

/** @typedef {Succeeded<'ExperienceAnalysisJob'>} Analysis */
/** @typedef {Api<'ExperienceGroup'>} Group */

/**
 * @param {Group[]} groups
 * @param {'ages' | 'years'} along
 * @param {string} interval Its label.
 */
function ratioChart(groups, along, interval) {
  /** @type {(value: (group: Group) => number | null) => import('../base/surface.js').Point[]} */
  const points = (value) =>
    groups.map((group) => [(group[along][0] + group[along][1]) / 2, value(group)]);
  return plot({
    title: `Actual to expected by ${along === 'ages' ? 'age' : 'year'}`,
    x: along === 'ages' ? AXES.age : AXES.year,
    y: { label: 'Actual to expected', unit: 'share' },
    marks: [{ axis: 'y', value: 1 }],
    series: [
      { label: 'Ratio', points: points((group) => group.actual_to_expected) },
      {
        label: interval,
        lower: points((group) => group.actual_to_expected_interval.lower),
        points: points((group) => group.actual_to_expected_interval.upper),
      },
    ],
  });
}

/** @type {View<Analysis>['render']} */
function ratios({ request, result }, visit) {
  const controls = new Controls(visit);
  const part =
    result[
      controls.choose('sex', [
        /** @type {const} */ ('combined'),
        ...bySex(result).map(([sex]) => sex),
      ])
    ];
  const {
    actual_deaths: actual,
    expected_deaths: expected,
    actual_to_expected: ratio,
  } = part.overall;
  const { lower, upper } = part.overall.actual_to_expected_interval;
  const interval = `${exactPercent(request.confidence)} interval`;
  const detail = `By ${result.weighting}`;
  return [
    controls.bar,
    tiles([
      { label: 'Actual deaths', value: whole(actual), detail },
      { label: 'Expected deaths', value: whole(expected), detail },
      {
        label: 'Actual to expected',
        value: percent(ratio),
        detail: `${interval}: ${percent(lower)} to ${percent(upper)}`,
      },
    ]),
    grid(ratioChart(part.by_age, 'ages', interval), ratioChart(part.by_year, 'years', interval)),
    tableCard('By age', part.by_age, [
      ['Ages', (group) => span(group.ages)],
      ['Exposure', (group) => group.exposure, whole],
      ['Actual', (group) => group.actual_deaths, whole],
      ['Expected', (group) => group.expected_deaths, tenths],
      ['Ratio', (group) => group.actual_to_expected, percent],
      ['Lower', (group) => group.actual_to_expected_interval.lower, percent],
      ['Upper', (group) => group.actual_to_expected_interval.upper, percent],
      ['p', (group) => group.p_value, pValue],
    ]),
  ];
}

/** @type {View<Analysis>[]} */
export const experienceViews = [{ path: 'ratios', title: 'Actual and expected', render: ratios }];
