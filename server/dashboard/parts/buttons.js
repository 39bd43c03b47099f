/** Buttons. */
import { element } from '../base/dom.js';
import { errorNotice } from './notices.js';

const CONFIRMATION_MS = 2000;

/**
 * A button that takes no second press while its action runs, and shows a failure below its row.
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} [className]
 */
export function button(label, action, className) {
  const made = element('button', { type: 'button', class: className, click: press }, label);
  /** @type {Element | undefined} */
  let failure;
  async function press() {
    if (made.ariaDisabled === 'true') return;
    made.ariaDisabled = 'true';
    failure?.remove();
    try {
      await action();
    } catch (error) {
      failure = errorNotice(error);
      (made.closest('header') ?? made.parentElement)?.after(failure);
    }
    made.ariaDisabled = 'false';
  }
  return made;
}

/**
 * @param {string} label
 * @param {HTMLElement} source
 */
export function copyButton(label, source) {
  const made = button(label, async () => {
    // A page served over plain HTTP by another machine has no clipboard.
    if (!navigator.clipboard) {
      getSelection()?.selectAllChildren(source);
      made.textContent = 'Selected: press Ctrl+C';
    } else {
      await navigator.clipboard.writeText(source.textContent ?? '');
      made.textContent = 'Copied';
    }
    setTimeout(() => made.replaceChildren(label), CONFIRMATION_MS);
  });
  made.setAttribute('aria-live', 'polite');
  return made;
}
