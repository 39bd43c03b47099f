/** The first page: the sample, the way through one's own data, and the latest jobs. */
import { box, element, link } from '../base/dom.js';
import { address } from '../base/route.js';
import { card, heading } from '../parts/layout.js';
import { listing } from './list.js';
import { sampleButton } from './sample.js';

const LATEST_JOBS = 8;

const STEPS = [
  [
    'datasets',
    'Upload mortality data',
    'Deaths and exposures of a country, such as the Human Mortality Database’s files.',
  ],
  ['fits', 'Fit a model', 'It learns how fast mortality has fallen, and how unevenly.'],
  [
    'portfolios',
    'Upload the members',
    'A spreadsheet with each member’s sex, birth date and pension.',
  ],
  ['valuations', 'Value the pensions', 'The liability, its value at risk, and a report to print.'],
];

/** @param {Visit} visit */
export async function homePage(visit) {
  const latest = await listing('jobs', visit, LATEST_JOBS);
  return [
    heading(
      'Longevity risk',
      'What are a fund’s pensions worth, and how much more if people live longer than expected?',
    ),
    card(
      'See it on a sample fund',
      element(
        'p',
        {},
        'Fits a model to a synthetic population, projects it, and values a synthetic fund over 10,000 scenarios.',
      ),
      box('actions', sampleButton()),
    ),
    card(
      'Use your own data',
      element(
        'ol',
        { class: 'steps' },
        STEPS.map(([route, step, about]) =>
          element('li', {}, link(address(['new', route]), step), element('p', {}, about)),
        ),
      ),
    ),
    latest && [element('h2', {}, 'Latest jobs'), latest],
  ];
}
