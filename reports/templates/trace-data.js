// The traces that the page holds. A beat is a position of the stepper: one state of each engine.

/**
 * @typedef {object} State
 * @property {[role: string, text: number][]} pieces
 * @property {number} cont
 * @property {number} nesting
 * @property {?string} rule
 * @property {?[start: number, end: number]} span
 * @property {?string} milestone
 * @property {number} threads
 * @property {[inUse: number, live: ?number]} heap
 * @property {string} output What was printed since the state before.
 *
 * @typedef {[kind: string, work: number, env: number, below: ?number, depth: number]} Frame
 *
 * @typedef {object} Engine
 * @property {string} name
 * @property {State[]} states
 * @property {Frame[]} frames
 * @property {string} output What is printed after the last state.
 *
 * @typedef {object} Threads
 * @property {string} running
 * @property {string[]} ready
 * @property {string[]} blocked
 *
 * @typedef {object} Traces
 * @property {string} listing
 * @property {string[]} texts
 * @property {Threads[]} threads
 * @property {Engine[]} engines
 * @property {number[][]} beats
 */

/** @type {Traces} */
const { listing, texts, threads, engines, beats } = JSON.parse(byId("data").textContent);

/** An engine's state at a beat, unless it has ended. @type {(engine: number, beat: number) => State | undefined} */
const stateAt = (engine, beat) => engines[engine].states[beats[beat][engine]];

/** @type {(engine: number) => string} */
const colourOf = (engine) => `var(--${["blue", "teal", "amber", "violet", "rose"][engine % 5]})`;
