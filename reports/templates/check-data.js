// The results that the page holds, and how elements are made of them. Text is never parsed as HTML.

/**
 * @typedef {{engine: string, gc: string, stress?: boolean}} Configuration
 * @typedef {{kind: "same" | "missing" | "extra" | "gap", text: string}} Row
 * @typedef {{left: string, right: string, rows: Row[]}} Comparison
 * @typedef {{message: string, help: ?string, line: ?number, column: ?number}} Message
 * @typedef {[configuration: number, figures: number[]]} Run
 * @typedef {{who: string, sound: boolean, transcript: string, errors?: Message[], stderr?: string,
 *   counts: ?[allocated: number[], live: number[]], runs: Run[], reproduce: string}} Outcome
 * @typedef {{name: string, status: string, language: string, borrowed_from?: string, rules: string[],
 *   tags: string[], source: string, verdicts: [right: number, all: number][],
 *   problems: (Comparison | {text: string})[], outcomes: Outcome[]}} Case
 * @typedef {Node | string | false | null | undefined} Child
 */

/** @type {{engines: string[], configurations: Configuration[], figures: string[], objects: string[], cases: Case[]}} */
const report = JSON.parse(document.getElementById("data").textContent);

/**
 * @param {string} selector A tag and its classes, as in `td.number`.
 * @param {...(Child | Child[])} children
 * @returns {HTMLElement}
 */
function element(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

/** @type {(made: HTMLElement, attributes: Record<string, string | number>) => HTMLElement} */
function withAttributes(made, attributes) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/** @type {(number: number) => string} */
const grouped = (number) => number.toLocaleString("en-US");

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(name: string) => string} */
const heading = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");

/** An outside interpreter has no figures. @type {(run: Run) => boolean} */
const isMeasured = ([, figures]) => figures.some(Boolean);
