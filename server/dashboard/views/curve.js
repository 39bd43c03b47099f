/** A discount curve's views. */
import { get } from '../base/api.js';
import { plot } from '../charts/plot.js';
import { grid } from '../parts/layout.js';
import { readingView } from './reading.js';

/** @type {import('../charts/axes.js').Axis} */
const TERM = { label: 'Term (years)', unit: 'whole' };

/** @type {View<Api<'Curve'>>['render']} */
async function rates(curve) {
  /** @type {Api<'DiscountFactors'>} */
  const { items } = await get(['curves', curve.id, 'discount-factors']);
  return grid(
    plot({
      title: 'Interest rates',
      x: TERM,
      y: { label: 'Yearly rate', unit: 'share' },
      series: [
        { label: 'Spot', points: items.map((item) => [item.term, item.spot_rate]) },
        { label: 'Forward', points: items.map((item) => [item.term, item.forward_rate]) },
      ],
    }),
    plot({
      title: 'Discount factors',
      x: TERM,
      y: { label: 'Present value of 1', fromZero: true },
      series: [{ label: 'Factor', points: items.map((item) => [item.term, item.discount_factor]) }],
    }),
  );
}

/** @type {View<Api<'Curve'>>[]} */
export const curveViews = [{ path: 'rates', title: 'Rates', render: rates }, readingView];
