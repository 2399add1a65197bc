// The menus and fields that choose an example, a language and a machine.

import { byId, field, group } from "./parts.js";

/** @import {Catalogue, Inspection} from "./protocol" */
/** @import {State} from "./address.js" */

/** What the menu of languages has for a pasted profile. */
export const OWN_LANGUAGE = "(profile)";

/** The fields whose ids are keys of the address. */
export const SETTINGS = /** @type {const} */ (["engine", "gc", "slice", "schedule"]);

const FAMILIES = { eopl: "EOPL", plcc: "PLCC", scheme: "Scheme" };

/** @type {(catalogue: Catalogue) => void} */
export function fillMenus({ languages, engines, collectors, topics }) {
  for (const [topic, names] of topics) {
    byId("examples").append(
      ...group(
        topic,
        names.map((name) => new Option(exampleTitle(name), name)),
      ),
    );
  }
  for (const [family, label] of Object.entries(FAMILIES)) {
    const members = languages.filter((language) => language.family === family);
    const options = members.map(({ name, description }) => Object.assign(new Option(name), { title: description }));
    byId("lang").append(...group(label, options));
  }
  byId("lang").append(
    ...group("Other", [new Option("A heap image", "heap"), new Option("Paste a profile…", OWN_LANGUAGE)]),
  );
  byId("engine").append(...engines.map((name) => new Option(name)));
  byId("gc").append(...collectors.map((name) => new Option(name)));
}

/** `scheme-set/a-counter.scm` gives "A counter (Scheme)". @type {(name: string) => string} */
function exampleTitle(name) {
  const [, stem, extension] = name.split(/[/.]/);
  const kind = { scm: " (Scheme)", plcc: " (PLCC)", heap: " (heap image)" }[extension] ?? "";
  return stem[0].toUpperCase() + stem.slice(1).replaceAll("-", " ") + kind;
}

/** Makes each field show the state. @type {(state: State, inspection?: Inspection) => void} */
export function showChoices(state, inspection) {
  const menu = /** @type {HTMLSelectElement} */ (field("lang"));
  menu.value = state.profile === undefined ? (state.lang ?? inspection?.lang ?? "") : OWN_LANGUAGE;
  byId("description").textContent = menu.selectedOptions[0]?.title ?? "";
  byId("profile-pane").hidden = state.profile === undefined;
  for (const key of SETTINGS) field(key).value = state[key] ?? "";
  // A field that holds something stays, so that it can be cleared.
  for (const key of /** @type {const} */ (["slice", "schedule"])) {
    byId(`${key}-field`).hidden = !inspection?.isConcurrent && state[key] === undefined;
  }
  byId("engine-field").hidden = inspection?.family === "heap" && state.engine === undefined;
}
