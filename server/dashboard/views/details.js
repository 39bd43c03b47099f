/** What an auditor needs of any thing: its id, its sources, its request, and its whole result. */
import { url } from '../base/api.js';
import { curlCommand } from '../base/curl.js';
import { box, element, link } from '../base/dom.js';
import { saveReply } from '../base/download.js';
import { moment, nameOf, significant } from '../base/format.js';
import { addressOf, kindNamed } from '../base/kinds.js';
import { sourcesOf } from '../base/sources.js';
import { button, copyButton } from '../parts/buttons.js';
import { card, facts, grid } from '../parts/layout.js';
import { table } from '../parts/table.js';

/** @param {Api<'Engine'>} engine */
export function engineText(engine) {
  return engine && `longevityd ${engine.version}, ${engine.kernels} kernels`;
}

/** @param {Thing[]} sources */
export function sourcesTable(sources) {
  return table('Inputs', sources, [
    ['Kind', (source) => kindNamed(source.kind).one],
    ['Name', (source) => link(addressOf(source), source.name ?? 'Without a name')],
    ['Id', (source) => element('code', {}, source.id)],
  ]);
}

/** @param {Job} thing */
function downloads(thing) {
  const { route } = kindNamed(thing.kind);
  const formats = thing.result ? ['json', 'csv', 'xlsx'] : ['json'];
  return box(
    'actions',
    formats.map((format) =>
      button(`Download ${format === 'xlsx' ? 'Excel' : format.toUpperCase()}`, () =>
        saveReply(url([route, thing.id], { format }), `${nameOf(thing)}.${format}`),
      ),
    ),
  );
}

/** @param {Job} job */
function requestCard(job) {
  const command = element(
    'pre',
    { class: 'command', tabindex: 0 },
    curlCommand(kindNamed(job.kind).route, job.request),
  );
  return card(
    'The request, with every default filled in',
    command,
    box('actions', copyButton('Copy as curl', command)),
  );
}

/** @type {View<Job>} */
export const detailsView = {
  path: 'details',
  title: 'Details',
  async render(thing) {
    const sources = [...(await sourcesOf(thing.request)).values()];
    const runTime = thing.timing?.run_ms;
    const record = card(
      'Record',
      facts([
        ['Id', element('code', {}, thing.id)],
        ['Created', moment(thing.created_at)],
        ['Status', thing.status],
        ['Engine', engineText(thing.engine)],
        ['Run time', typeof runTime === 'number' && `${significant(runTime)} ms`],
      ]),
      downloads(thing),
    );
    return [
      grid(record, sources.length > 0 && card('Inputs', sourcesTable(sources))),
      thing.request && requestCard(thing),
    ];
  },
};
