/** Builds elements. Nothing in the dashboard parses markup, so users' text stays text. */

/** @typedef {(event: any) => unknown} Listener */

/**
 * @param {Content} content
 * @returns {(Node | string)[]}
 */
export function nodes(content) {
  if (Array.isArray(content)) return content.flatMap(nodes);
  return content ? [content] : [];
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | Listener>} attributes
 *   A function listens to the event of its name. An attribute that is false or absent is left out.
 * @param {...Content} content
 */
export function element(tag, attributes = {}, ...content) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') made.addEventListener(name, value);
    else if (value !== undefined && value !== false)
      made.setAttribute(name, value === true ? '' : `${value}`);
  }
  made.append(...nodes(content));
  return made;
}

/**
 * @param {Element} parent
 * @param {...Content} content
 */
export function fill(parent, ...content) {
  parent.replaceChildren(...nodes(content));
}

/**
 * @param {string} className
 * @param {...Content} content
 */
export function box(className, ...content) {
  return element('div', { class: className }, content);
}

/**
 * @param {string} href
 * @param {string} text
 * @param {string} [className]
 */
export function link(href, text, className) {
  return element('a', { href, class: className }, text);
}
