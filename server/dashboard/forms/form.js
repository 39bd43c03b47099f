/** A list of fields that reads as a request, and can be filled from one. */
import { box, element } from '../base/dom.js';
import { merged, placed, valueAt, without } from './request.js';

/**
 * @typedef {object} Field
 * @property {string} path Where the value goes in the request, with dots between the names.
 * @property {string} label
 * @property {import('./inputs.js').Input} input
 * @property {unknown} [initial] A choice without one starts on its first option.
 * @property {Content} [hint]
 * @property {boolean} [rare] Puts it under "More options".
 * @property {(request: Json) => unknown} [when] Shows it, given what the fields before it hold.
 */

let nextId = 0;

/** @param {Field} field */
function fieldElement({ label, hint, input: { control } }) {
  const id = `field-${nextId++}`;
  control.id = id;
  control.setAttribute('aria-labelledby', `${id}-label`);
  if (hint) control.setAttribute('aria-describedby', `${id}-hint`);
  return box(
    control.matches('.choices') ? 'field wide' : 'field',
    element('label', { id: `${id}-label`, for: id }, label),
    control,
    hint && element('small', { id: `${id}-hint` }, hint),
  );
}

export class Form {
  /** @param {Field[]} fields */
  constructor(fields) {
    this.rows = fields.map((field) => ({ ...field, element: fieldElement(field) }));
    for (const { input, initial } of fields) {
      if (initial !== undefined) input.write(initial);
    }
    /** @param {boolean} rare */
    const group = (rare) =>
      box(
        'fields',
        this.rows.filter((row) => Boolean(row.rare) === rare).map((row) => row.element),
      );
    this.more = element('details', {}, element('summary', {}, 'More options'), group(true));
    this.element = box('form', group(false), this.more);
  }

  /**
   * Also shows the fields that apply, and hides the others.
   * @param {Json} [source] A request to fill the fields from first.
   * @returns {Json}
   */
  read(source) {
    let request = {};
    for (const row of this.rows) {
      row.element.hidden = Boolean(row.when && !row.when(request));
      if (row.element.hidden) continue;
      if (source) row.input.write(valueAt(source, row.path));
      const value = row.input.read();
      if (value !== undefined) request = merged(request, placed(row.path, value));
    }
    return request;
  }

  /**
   * Fills the fields from a request, and returns the part that none of them can hold.
   * @param {Json} request
   */
  write(request) {
    return without(request, this.read(request));
  }

  /**
   * Marks the fields that the faults point at.
   * @param {Api<'Fault'>[]} faults
   */
  mark(faults) {
    const paths = faults.map(
      ({ pointer, parameter }) => `${pointer?.slice(1).replaceAll('/', '.') ?? parameter}.`,
    );
    for (const { path, input, rare } of this.rows) {
      const atFault = paths.some((faulty) => faulty.startsWith(`${path}.`));
      input.control.ariaInvalid = `${atFault}`;
      if (atFault && rare) this.more.open = true;
    }
  }
}
