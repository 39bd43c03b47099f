/** Errors and warnings. */
import { ApiError } from '../base/api.js';
import { element, link } from '../base/dom.js';

/** @param {Api<'Problem'>} problem */
export function problemNotice(problem) {
  const faults = problem.errors.map((fault) => {
    const place = [
      fault.part,
      fault.pointer,
      fault.parameter,
      fault.line && `line ${fault.line}`,
    ].filter(Boolean);
    return element(
      'li',
      {},
      place.length > 0 && [element('code', {}, place.join(', ')), ' '],
      fault.message,
    );
  });
  return element(
    'div',
    { class: 'notice error', role: 'alert' },
    element('strong', {}, problem.title),
    faults.length > 0 ? element('ul', {}, faults) : element('p', {}, problem.detail),
    problem.status === 401 && link('#/key', 'Enter a key'),
  );
}

/** @param {unknown} error */
export function errorNotice(error) {
  if (error instanceof ApiError) return problemNotice(error.problem);
  return element(
    'div',
    { class: 'notice error', role: 'alert' },
    error instanceof Error ? error.message : `${error}`,
  );
}

/** @param {Api<'Warning'>[]} warnings */
export function warningsNotice(warnings) {
  return (
    warnings.length > 0 &&
    element(
      'div',
      { class: 'notice warning' },
      element('strong', {}, warnings.length === 1 ? 'Warning' : 'Warnings'),
      element(
        'ul',
        {},
        warnings.map((warning) => element('li', {}, warning.message)),
      ),
    )
  );
}
