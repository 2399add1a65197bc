// Small parts of the page. Text is never parsed as HTML.

import { element } from "konform:reports";

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string) => HTMLSelectElement | HTMLInputElement} */
export const field = (id) => /** @type {HTMLSelectElement | HTMLInputElement} */ (byId(id));

/** A sentence whose code is in backquotes. @type {(sentence: string) => (Node | string)[]} */
export const withCode = (sentence) => sentence.split("`").map((part, at) => (at % 2 ? element("code", part) : part));

/** A heading in a menu with its entries, or nothing. @type {(label: string, options: HTMLOptionElement[]) => HTMLElement[]} */
export const group = (label, options) =>
  options.length ? [Object.assign(element("optgroup", options), { label })] : [];
