/** A dataset's views. */
import { get } from '../base/api.js';
import { day, span, tenths, whole, words } from '../base/format.js';
import { bySex } from '../base/surface.js';
import { AXES } from '../charts/axes.js';
import { Controls } from '../parts/controls.js';
import { grid, tiles } from '../parts/layout.js';
import { tableCard } from '../parts/table.js';
import { pastImprovements, rateCharts } from './rates.js';
import { readingView } from './reading.js';

/** @typedef {Api<'Dataset'>} Dataset */

/** Further back, the wars would set the scale of a map of improvements. */
const RECENT_YEARS = 70;

/** @type {View<Dataset>['render']} */
async function rates(dataset, visit) {
  const controls = new Controls(visit);
  const [sex, totals] = controls.sex(dataset.totals);
  return [
    controls.bar,
    tiles([
      { label: 'Ages', value: span(dataset.ages) + (dataset.open_last_age ? '+' : '') },
      { label: 'Years', value: span(dataset.years) },
      { label: 'Deaths', value: whole(totals.deaths), detail: words(sex) },
      {
        label: 'Years of exposure',
        value: whole(totals.exposure),
        detail: `${words(sex)}, ${dataset.exposure_type}`,
      },
      { label: 'Missing cells', value: whole(totals.n_missing_cells) },
    ]),
    grid(
      rateCharts(await get(['datasets', dataset.id, 'rates'], { sex, measure: 'm' }), AXES.rate),
    ),
  ];
}

/** @type {View<Dataset>['render']} */
async function improvements(dataset, visit) {
  const controls = new Controls(visit);
  const [sex] = controls.sex(dataset.totals);
  const [first, last] = dataset.years;
  const from = controls.number('from', [first, last - 1], last - RECENT_YEARS);
  const observed = await get(['datasets', dataset.id, 'rates'], {
    sex,
    measure: 'm',
    years: `${from}-${last}`,
  });
  return [controls.bar, pastImprovements(controls, 'Observed improvements', observed, 5)];
}

/** @type {View<Dataset>['render']} */
function records({ records: study }) {
  const rows = study.portfolios.flatMap((portfolio) =>
    bySex(portfolio).map(([sex, part]) => ({ name: portfolio.name, sex, ...part })),
  );
  return tableCard(`Records, ${day(study.study_start)} to ${day(study.study_end)}`, rows, [
    ['Portfolio', (row) => row.name],
    ['Sex', (row) => words(row.sex)],
    ['Records', (row) => row.n_records, whole],
    ['In force at the end', (row) => row.n_in_force, whole],
    ['Deaths', (row) => row.deaths, whole],
    ['Exposure (years)', (row) => row.exposure, whole],
    ['Mean age at entry', (row) => row.mean_age_in, tenths],
    ['Mean age at death', (row) => row.mean_age_at_death, tenths],
  ]);
}

/** @type {View<Dataset>[]} */
export const datasetViews = [
  { path: 'rates', title: 'Death rates', render: rates },
  {
    path: 'improvements',
    title: 'Improvements',
    render: improvements,
    when: ({ years }) => years[1] > years[0],
  },
  { path: 'records', title: 'Records', render: records, when: (dataset) => dataset.records },
  readingView,
];
