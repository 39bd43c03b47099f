/** The settings of a view. Each lives in the URL, so a link shows the same picture. */
import { box, element } from '../base/dom.js';
import { words } from '../base/format.js';
import { setQuery } from '../base/route.js';
import { bySex, clamp, within } from '../base/surface.js';

export class Controls {
  bar = box('controls');

  /** @param {Visit} visit */
  constructor(visit) {
    this.query = visit.query;
  }

  /**
   * Adds a choice to the bar, where there is more than one option, and returns the chosen one.
   * @template {string | number} Value
   * @param {string} name
   * @param {Value[]} options
   * @param {{label?: string, fallback?: Value, text?: (option: Value) => string}} [settings]
   */
  choose(
    name,
    options,
    { label = words(name), fallback = options[0], text = (option) => words(`${option}`) } = {},
  ) {
    const chosen = options.find((option) => `${option}` === this.query.get(name)) ?? fallback;
    /** @type {HTMLSelectElement} */
    const select = element(
      'select',
      { id: `control-${name}`, change: () => setQuery(name, select.value) },
      options.map((option) =>
        element('option', { value: option, selected: option === chosen }, text(option)),
      ),
    );
    if (options.length > 1)
      this.bar.append(box('control', element('label', { for: select.id }, label), select));
    return chosen;
  }

  /**
   * @param {string} name
   * @param {number[]} range
   * @param {number} preferred
   */
  number(name, range, preferred) {
    return this.choose(name, within(range), { fallback: clamp(preferred, range) });
  }

  /**
   * The chosen sex of a result, with its part.
   * @template Part
   * @param {{[sex in Sex]?: Part}} result
   */
  sex(result) {
    const parts = bySex(result);
    const sexes = parts.map(([sex]) => sex);
    return parts[sexes.indexOf(this.choose('sex', sexes))];
  }
}
