/** The views of conversion rates. */
import { exactPercent, finePercent, hundredths, tenths, whole, words } from '../base/format.js';
import { bySex } from '../base/surface.js';
import { fan } from '../charts/fan.js';
import { SEX_COLOURS } from '../charts/palette.js';
import { plot } from '../charts/plot.js';
import { Controls } from '../parts/controls.js';
import { grid } from '../parts/layout.js';
import { tableCard } from '../parts/table.js';

/** @typedef {Succeeded<'ConversionRateJob'>} Conversion */
/** @typedef {import('../base/surface.js').Point} Point */

/** @type {import('../charts/axes.js').Axis} */
const RETIREMENT = { label: 'Year of retirement', unit: 'whole' };

/** @type {View<Conversion>['render']} */
function charts({ request, result }) {
  const { target_rate: target } = request;
  const fans = bySex(result).map(([sex, { rates, retirement_age: age }]) => {
    /** @type {(value: (rate: Api<'ConversionRate'>) => number) => Point[]} */
    const points = (value) => rates.map((rate) => [rate.year, value(rate)]);
    const quantiles = (rates[0].quantiles ?? []).map(({ level }, index) => ({
      level,
      points: points((rate) => rate.quantiles[index].value),
    }));
    return plot({
      title: `Conversion rate at ${age}, ${words(sex).toLowerCase()}`,
      x: RETIREMENT,
      y: { label: 'Yearly pension over capital', unit: 'share' },
      note: target ? `The dashed line is the promised rate of ${exactPercent(target)}.` : undefined,
      marks: target ? [{ axis: 'y', value: target }] : [],
      series: fan(
        points((rate) => rate.conversion_rate),
        quantiles,
        SEX_COLOURS[sex],
      ),
    });
  });
  return grid(
    fans,
    Boolean(target) &&
      plot({
        title: `Retirement age at which ${exactPercent(target)} is fair`,
        x: RETIREMENT,
        y: { label: 'Age (years)' },
        series: bySex(result).map(([sex, { rates }]) => ({
          label: words(sex),
          colour: SEX_COLOURS[sex],
          points: rates.map((rate) => [rate.year, rate.fair_retirement_age]),
        })),
      }),
  );
}

/** @type {View<Conversion>['render']} */
function rows({ request, result }, visit) {
  const controls = new Controls(visit);
  const [sex, { rates, retirement_age: age }] = controls.sex(result);
  return [
    controls.bar,
    tableCard(`${words(sex)} who retire at ${age}`, rates, [
      ['Year of retirement', (rate) => rate.year],
      ['Year of birth', (rate) => rate.generation],
      ['Conversion rate', (rate) => rate.conversion_rate, finePercent],
      ['Own annuity', (rate) => rate.annuities.own, hundredths],
      ['Spouse’s', (rate) => rate.annuities.spouse, hundredths],
      [
        'Children’s and orphans’',
        (rate) => rate.annuities.children + rate.annuities.orphans,
        hundredths,
      ],
      Boolean(request.capital) && ['Pension a year', (rate) => rate.pension, whole],
      Boolean(request.target_rate) && [
        'Fair retirement age',
        (rate) => rate.fair_retirement_age,
        tenths,
      ],
    ]),
  ];
}

/** @type {View<Conversion>[]} */
export const conversionRateViews = [
  { path: 'charts', title: 'Charts', render: charts },
  { path: 'table', title: 'Table', render: rows },
];
