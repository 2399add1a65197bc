// Mounts the stepper that `konform trace --html` and `konform explore --html` use.

import { mountExploration, mountStepper } from "konform:reports";
import { byId } from "./parts.js";

/** @import {Job} from "./main.js" */

/** @type {{destroy(): void} | undefined} */
let mounted;

export function unmount() {
  mounted?.destroy();
  mounted = undefined;
  byId("stepper").replaceChildren();
}

/** @type {(job: Job) => Promise<void>} */
export async function showSteps(job) {
  mount(mountStepper, await job.runner.ask("step", { program: job.program }), job);
}

/** @type {(job: Job) => Promise<void>} */
export async function showSchedules(job) {
  mount(mountExploration, await job.runner.ask("explore", { program: job.program }), job);
}

/** The right run and the mistaken one, at the step where they part unless the address has another. @type {(job: Job) => Promise<void>} */
export async function showParting(job) {
  const { runner, program, state } = job;
  mount(mountStepper, await runner.ask("step", { program, mistake: state.mistake }), job);
  if (state.step === undefined)
    /** @type {HTMLElement | null} */ (byId("stepper").querySelector("[data-act=part]"))?.click();
}

/** @type {(start: typeof mountStepper, data: unknown, job: Job) => void} */
function mount(start, data, { state, update }) {
  mounted = start(byId("stepper"), data, {
    step: Math.max(1, parseInt(state.step ?? "") || 1),
    view: state.view,
    keys: document,
    onStep: (step, view) => update({ step: String(step), view: view || undefined }),
  });
  // Otherwise the arrow keys would go to the menu that was used last.
  /** @type {HTMLElement} */ (byId("stepper").firstElementChild).focus({ preventScroll: true });
}
