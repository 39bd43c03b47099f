/** A simulation's views. */
import { get } from '../base/api.js';
import { exactPercent, whole, words } from '../base/format.js';
import { atAge, inYear } from '../base/surface.js';
import { AXES } from '../charts/axes.js';
import { fan } from '../charts/fan.js';
import { SEX_COLOURS } from '../charts/palette.js';
import { plot } from '../charts/plot.js';
import { Controls } from '../parts/controls.js';
import { grid } from '../parts/layout.js';
import { improvementMap } from './rates.js';

/** @typedef {Succeeded<'SimulationJob'>} Simulation */
/** @typedef {{sex: Sex, age: number, kind: string}} Choice */

/** @param {Simulation} simulation */
const levelsOf = ({ request }) => [request.quantiles].flat();

/**
 * @param {Simulation} simulation
 * @param {string} view
 * @param {{sex: Sex} & Record<string, Cell>} query It names one age, or else one year.
 */
async function fanSeries(simulation, view, query) {
  /** @param {number | string} quantile */
  async function line(quantile) {
    /** @type {Surface} */
    const surface = await get(['simulations', simulation.id, view], { ...query, quantile });
    return 'ages' in query ? atAge(surface, surface.ages[0]) : inYear(surface, surface.years[0]);
  }
  const levels = levelsOf(simulation);
  const [central, ...lines] = await Promise.all(['central', ...levels].map(line));
  return fan(
    central,
    levels.map((level, index) => ({ level, points: lines[index] })),
    SEX_COLOURS[query.sex],
  );
}

/**
 * @param {Simulation} simulation
 * @param {Choice} choice
 */
export async function lifeExpectancyFan(simulation, { sex, age, kind }) {
  return plot({
    title: `Life expectancy at ${age}, ${words(sex).toLowerCase()}`,
    x: AXES.year,
    y: AXES.lifeExpectancy,
    note: `${words(kind)} life expectancy. The bands lie between quantiles of ${whole(simulation.result.scenarios)} scenarios.`,
    series: await fanSeries(simulation, 'life-expectancy', { sex, ages: age, kind }),
  });
}

/**
 * @param {Simulation} simulation
 * @param {Choice} choice
 */
async function annuityFan(simulation, { sex, age, kind }) {
  const { discount } = simulation.request;
  return plot({
    title: `Annuity at ${age}, ${words(sex).toLowerCase()}`,
    x: AXES.year,
    y: AXES.annuity,
    note: `Paid yearly in advance, on ${kind} rates, and discounted ${typeof discount === 'number' ? `at ${exactPercent(discount)}` : 'on a curve'}.`,
    series: await fanSeries(simulation, 'annuities', { sex, ages: age, kind }),
  });
}

/**
 * @param {typeof annuityFan} chart
 * @returns {View<Simulation>['render']}
 */
function forEachSex(chart) {
  return async (simulation, visit) => {
    const controls = new Controls(visit);
    const age = controls.number('age', simulation.result.ages, 65);
    const kind = controls.choose('kind', ['cohort', 'period']);
    return [
      controls.bar,
      grid(
        await Promise.all(
          simulation.request.sexes.map((sex) => chart(simulation, { sex, age, kind })),
        ),
      ),
    ];
  };
}

/** @type {View<Simulation>['render']} */
async function rates(simulation, visit) {
  const controls = new Controls(visit);
  const [sex] = controls.sex(simulation.result);
  const age = controls.number('age', simulation.result.ages, 65);
  const year = controls.number('year', simulation.result.years, Infinity);
  const [overTime, byAge] = await Promise.all(
    [{ ages: age }, { years: year }].map((slice) =>
      fanSeries(simulation, 'rates', { sex, measure: 'm', ...slice }),
    ),
  );
  return [
    controls.bar,
    grid(
      plot({
        title: `Death rates of ${words(sex).toLowerCase()} aged ${age}`,
        x: AXES.year,
        y: AXES.rate,
        series: overTime,
      }),
      plot({
        title: `Death rates of ${words(sex).toLowerCase()} in ${year}`,
        x: AXES.age,
        y: AXES.rate,
        series: byAge,
      }),
    ),
  ];
}

/** @type {View<Simulation>['render']} */
async function improvements(simulation, visit) {
  const controls = new Controls(visit);
  const [sex] = controls.sex(simulation.result);
  const quantile = controls.choose('quantile', ['central', ...levelsOf(simulation)], {
    text: (level) => (typeof level === 'number' ? exactPercent(level) : 'Central scenario'),
  });
  return [
    controls.bar,
    improvementMap(
      'Projected improvements',
      await get(['simulations', simulation.id, 'improvements'], { sex, quantile }),
    ),
  ];
}

/**
 * @param {string} figure
 * @returns {View<Simulation>['when']}
 */
const stored =
  (figure) =>
  ({ request }) =>
    [request.figures].flat().some((name) => name === figure);

/** @type {View<Simulation>[]} */
export const simulationViews = [
  {
    path: 'life-expectancy',
    title: 'Life expectancy',
    render: forEachSex(lifeExpectancyFan),
    when: stored('life_expectancy'),
  },
  { path: 'rates', title: 'Death rates', render: rates, when: stored('rates') },
  {
    path: 'improvements',
    title: 'Improvements',
    render: improvements,
    when: stored('improvements'),
  },
  {
    path: 'annuities',
    title: 'Annuities',
    render: forEachSex(annuityFan),
    when: stored('annuities'),
  },
];
