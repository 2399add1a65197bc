// The page's state, all of which is in its address: `#lang=scheme&src=…&show=step&step=7`.

/** The program comes last, so that the rest of a long link can be read. */
const KEYS = /** @type {const} */ ([
  "lang",
  "show",
  "mistake",
  "step",
  "view",
  "engine",
  "gc",
  "slice",
  "schedule",
  "profile",
  "src",
]);

/** @typedef {Partial<Record<typeof KEYS[number], string>>} State */

/** Reads the part of an address from `#` on. @type {(fragment: string) => State} */
export function parse(fragment) {
  /** @type {State} */
  const state = {};
  for (const field of fragment.slice(1).split("&")) {
    const [name, ...rest] = field.split("=");
    const key = KEYS.find((known) => known === name);
    const value = decode(rest.join("="));
    if (key && (value || key === "src")) state[key] = value;
  }
  return state;
}

/** @type {(state: State) => string} */
export function format(state) {
  const fields = KEYS.flatMap((key) => (state[key] === undefined ? [] : `${key}=${encode(state[key])}`));
  return `#${fields.join("&")}`;
}

/** Markdown and chat programs end a link at a bracket or a quote. @type {(text: string) => string} */
const encode = (text) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/**
 * Unlike a form's decoding, this leaves `+` a plus. Unlike `decodeURIComponent`, it takes a stray `%`,
 * which starts a comment in most of the languages.
 * @type {(text: string) => string}
 */
const decode = (text) =>
  text.replace(/(%[0-9a-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split("%"), (hex) => parseInt(hex, 16))),
  );
