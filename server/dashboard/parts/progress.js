/** A job's progress. */
import { post } from '../base/api.js';
import { box, element } from '../base/dom.js';
import { follow } from '../base/events.js';
import { refresh } from '../base/route.js';
import { button } from './buttons.js';
import { errorNotice } from './notices.js';

/** @param {Job} job */
export function progressBar(job) {
  return element('progress', { max: 1, value: job.progress, 'aria-label': 'Progress' });
}

/**
 * Its id lets it keep the focus when a list is drawn again.
 * @param {Job} job
 */
export function cancelButton(job) {
  const made = button('Cancel', () => post(['jobs', job.id, 'cancel']).then(refresh));
  made.id = `cancel-${job.id}`;
  return made;
}

/**
 * A bar that follows an unfinished job. The page is drawn again when the job ends.
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export function liveProgress(job, signal) {
  const bar = progressBar(job);
  const state = element('span');
  const row = box('progress', bar, state, cancelButton(job));
  /** @param {Job} latest */
  function show({ status, progress }) {
    bar.value = progress;
    state.textContent = status === 'queued' ? 'Waiting' : `${Math.floor(progress * 100)}%`;
  }
  show(job);
  follow(job.id, signal, show).then(
    () => signal.aborted || refresh(),
    (error) => signal.aborted || row.replaceChildren(errorNotice(error)),
  );
  return row;
}
