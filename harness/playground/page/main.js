// The playground: keeps the state, mirrors it in the address, and shows what it asks for.

import { format, parse } from "./address.js";
import { OWN_LANGUAGE, SETTINGS, fillMenus, showChoices } from "./menus.js";
import { showMistake } from "./mistake-view.js";
import { byId, field } from "./parts.js";
import { showRun } from "./run-view.js";
import { Interruption, Refusal, Runner, compile } from "./runner.js";
import { showParting, showSchedules, showSteps, unmount } from "./stepper-view.js";
import { wordsIn } from "./syntax.js";
import { Workbench } from "./workbench.js";

/** @import {State} from "./address.js" */
/** @import {Inspection, Problem, Program} from "./protocol" */

/**
 * What a view is given.
 * @typedef {object} Job
 * @property {Runner} runner
 * @property {Program} program
 * @property {Readonly<State>} state As it was when the view was asked for.
 * @property {(change: State) => void} update
 * @property {(problems: Problem[]) => void} report
 */

/** Each value of `show`: the button that it lights, the element that it fills, and how. */
const VIEWS = {
  run: { button: "run", panel: "run-panel", draw: showRun },
  step: { button: "step", panel: "stepper", draw: showSteps },
  explore: { button: "explore", panel: "stepper", draw: showSchedules },
  mistake: { button: "mistakes", panel: "mistake-panel", draw: showMistake },
  parting: { button: "mistakes", panel: "stepper", draw: showParting },
};

/** What a page with no program in its address opens. */
const FIRST_EXAMPLE = "exceptions/out-of-a-recursion.eopl";

/** Milliseconds without a key before the text is inspected or the address is changed. Browsers refuse many changes. */
const PAUSE = 150;

/** @type {State} */
let state = {};
/** @type {Inspection | undefined} */
let inspection;
/** One runs programs, and the other inspects them meanwhile. @type {Runner} */
let runner, /** @type {Runner} */ inspector;
/** The job whose result is awaited. @type {object | undefined} */
let awaited;
let addressTimer = 0;
let inspectionTimer = 0;

const workbench = new Workbench(edited);

/** A link need not say what to show if it has a step or a mistake. @type {() => keyof typeof VIEWS} */
function viewName() {
  const { show, step, mistake } = state;
  if (show) return Object.hasOwn(VIEWS, show) ? /** @type {keyof typeof VIEWS} */ (show) : "run";
  return mistake ? (step ? "parting" : "mistake") : step ? "step" : "run";
}

/** @type {() => Program} */
const program = () => ({ ...state, src: state.src ?? "" });

/** @type {(change: State) => void} */
function update(change) {
  state = { ...state, ...change };
  clearTimeout(addressTimer);
  addressTimer = setTimeout(writeAddress, PAUSE);
}

function writeAddress() {
  clearTimeout(addressTimer);
  history.replaceState(null, "", format(state));
}

/** Takes a whole new state, from the address or from an example. @type {(next: State) => void} */
function load(next) {
  clearTimeout(addressTimer);
  workbench.program.text = next.src ?? "";
  workbench.profile.text = next.profile ?? "";
  state = { ...next, src: workbench.program.text };
  inspection = undefined;
  showChoices(state);
  show();
  inspect();
}

function readAddress() {
  const next = parse(location.hash);
  if (next.src === undefined && next.lang === undefined && next.profile === undefined)
    openExample(FIRST_EXAMPLE, false);
  else load(next);
}

/** @type {(name: string, isNewEntry: boolean) => Promise<void>} */
function openExample(name, isNewEntry) {
  return attempt(async () => {
    const { src, lang, profile, mistake } = await runner.ask("example", { name });
    const show = viewName() === "parting" ? "mistake" : viewName();
    const next = { src, show, lang: lang ?? undefined, profile: profile ?? undefined, mistake: mistake ?? undefined };
    // Back then returns to the program that this one replaces.
    if (isNewEntry) {
      writeAddress();
      history.pushState(null, "", format(next));
    }
    load(next);
  });
}

/** Changes what a result depends on, so that a place in the old one means nothing. @type {(change: State) => void} */
const change = (change) => update({ show: viewName(), step: undefined, view: undefined, ...change });

function edited() {
  change({ src: workbench.program.text, profile: state.profile === undefined ? undefined : workbench.profile.text });
  stop("");
  workbench.showFindings([]);
  byId("result").classList.add("stale");
  inspector?.stop();
  clearTimeout(inspectionTimer);
  inspectionTimer = setTimeout(inspect, PAUSE);
}

/** @returns {Promise<void>} */
async function inspect() {
  clearTimeout(inspectionTimer);
  const earlier = inspection;
  try {
    inspection = await inspector.ask("inspect", { program: program(), words: wordsIn(state.src ?? "") });
  } catch (error) {
    if (error instanceof Interruption) return;
    if (!(error instanceof Refusal)) throw error;
    inspection = { problems: error.problems, lang: null, family: null, named: null, isConcurrent: false, keywords: [] };
  }
  // A `lang` directive that has just been typed or pasted moves the menu.
  const { named } = inspection;
  if (earlier && named && named !== earlier.named && named !== inspection.lang && state.profile === undefined) {
    change({ lang: named });
    return awaited || !byId("result").classList.contains("stale") ? refresh() : inspect();
  }
  workbench.showInspection(inspection);
  showChoices(state, inspection);
}

/** Shows the view that the state asks for. */
function show() {
  const { button, panel, draw } = VIEWS[viewName()];
  unmount();
  for (const view of Object.values(VIEWS)) {
    byId(view.button).ariaCurrent = String(view.button === button);
    byId(view.panel).hidden = view.panel !== panel;
  }
  document.body.classList.toggle("stepping", panel === "stepper");
  byId("result").classList.remove("stale");
  workbench.showFindings([]);
  attempt(() =>
    draw({ runner, program: program(), state, update, report: (problems) => workbench.showFindings(problems) }),
  );
}

function refresh() {
  show();
  inspect();
}

/** Does work that Stop can end, and that gives way to any later work. @type {(work: () => Promise<void>) => Promise<void>} */
async function attempt(work) {
  const job = (awaited = {});
  setStatus("Working…");
  try {
    await work();
  } catch (error) {
    if (error instanceof Interruption) return;
    if (!(error instanceof Refusal)) throw error;
    document.body.classList.remove("stepping");
    workbench.showFindings(error.problems);
  } finally {
    if (awaited === job) stop("");
  }
}

/** @type {(status: string) => void} */
function stop(status) {
  awaited = undefined;
  runner?.stop();
  setStatus(status);
}

/** @type {(status: string) => void} */
function setStatus(status) {
  byId("status").textContent = status;
  field("stop").disabled = !awaited;
  document.body.ariaBusy = String(Boolean(awaited));
}

/** @type {(show: keyof typeof VIEWS) => void} */
function open(show) {
  change({ show });
  refresh();
}

async function copyLink() {
  writeAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    setStatus("The link is copied");
  } catch {
    setStatus("Copy it from the address bar");
  }
}

function chooseLanguage() {
  const choice = field("lang").value;
  if (choice !== OWN_LANGUAGE) return change({ lang: choice, profile: undefined, mistake: undefined });
  const base = inspection?.family === "heap" ? null : inspection?.lang;
  workbench.profile.text ||= `extends = "${base ?? "eopl-letrec"}"\n`;
  change({ lang: undefined, profile: workbench.profile.text, mistake: undefined });
}

function listen() {
  for (const name of /** @type {const} */ (["run", "step", "explore", "mistake"]))
    byId(VIEWS[name].button).onclick = () => open(name);
  byId("part").onclick = () => open("parting");
  byId("edit").onclick = () => {
    open(viewName() === "parting" ? "mistake" : "run");
    workbench.program.focus();
  };
  byId("stop").onclick = () => stop("Stopped");
  byId("copy").onclick = copyLink;
  byId("about").onclick = () => /** @type {HTMLDialogElement} */ (byId("credits")).showModal();
  byId("examples").onchange = () => {
    openExample(field("examples").value, true);
    field("examples").value = "";
  };
  byId("lang").onchange = () => {
    chooseLanguage();
    showChoices(state);
    // A profile has to be typed before there is anything to step through.
    open(state.profile === undefined ? viewName() : "run");
  };
  for (const key of /** @type {const} */ ([...SETTINGS, "mistake"])) {
    byId(key).onchange = () => {
      change({ [key]: field(key).value.trim() || undefined });
      show();
    };
  }
  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    open(viewName());
  });
  addEventListener("hashchange", readAddress);
}

async function start() {
  const module = await compile(byId("engines").textContent ?? "");
  [runner, inspector] = [new Runner(module), new Runner(module)];
  fillMenus(await inspector.ask("catalogue", {}));
  listen();
  readAddress();
  for (const id of ["controls", "workspace"]) byId(id).inert = false;
}

start().catch((error) => {
  byId("workspace").replaceChildren(
    `This browser cannot run the playground, which needs WebAssembly in a worker. ${error}`,
  );
  setStatus("");
});
