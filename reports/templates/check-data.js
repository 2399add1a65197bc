// The results that the page holds.

/**
 * @typedef {{engine: string, gc: string, stress?: boolean}} Configuration
 * @typedef {{kind: "same" | "missing" | "extra" | "gap", text: string}} Row
 * @typedef {{left: string, right: string, rows: Row[]}} Comparison
 * @typedef {{message: string, help: ?string, line: ?number, column: ?number}} Message
 * @typedef {[configuration: number, figures: number[]]} Run
 * @typedef {{who: string, sound: boolean, transcript: string, errors?: Message[], stderr?: string,
 *   counts: ?[allocated: number[], live: number[]], runs: Run[], reproduce: string}} Outcome
 * @typedef {{name: string, status: string, language: string, borrowed_from?: string, rules: string[],
 *   form_rules?: {form: string, sentence: string}[],
 *   tags: string[], source: string, verdicts: [right: number, all: number][],
 *   problems: (Comparison | {text: string})[], outcomes: Outcome[]}} Case
 */

/** @type {{engines: string[], configurations: Configuration[], figures: string[], objects: string[], cases: Case[]}} */
const report = JSON.parse(document.getElementById("data").textContent);

/** @type {(name: string) => string} */
const heading = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");

/** An outside interpreter has no figures. @type {(run: Run) => boolean} */
const isMeasured = ([, figures]) => figures.some(Boolean);
