// What each thread is doing, and who waits for which mutex.

/** @type {(step: Step) => Threads} */
const threadsOf = ({ thread, ready = [], waits = [] }) => ({ running: thread, ready, blocked: waits.map((wait) => wait.thread) });

/** Whether no thread can run, and some wait. @type {(run: Run, position: number) => boolean} */
function isStuck({ steps }, position) {
  const { kind, thread, ready, waits } = steps[position];
  return !!waits && !ready && (kind === "end" || waits.some((wait) => wait.thread === thread));
}

/** It is a deadlock if the main thread waits, or one who waits holds what is wanted. @type {(waits: Wait[]) => HTMLElement} */
function stuckBadge(waits) {
  const isDeadlock = waits.some(({ thread, holder }) => thread === "main" || waits.some((other) => other.thread === holder));
  return element("b.badge.bad", isDeadlock ? "deadlock" : "blocked");
}

/** The last thing that a thread has done. @type {(run: Run, thread: string, position: number) => Step | undefined} */
const lastStepOf = ({ steps }, thread, position) => steps.findLast((step, index) => index <= position && step.thread === thread && !!step.place);

/** @type {(wait: Wait) => Child[]} */
const waitsFor = ({ label, holder, thread }) => ["waits for ", element("code", label), holder && `, held by ${holder === thread ? "itself" : holder}`];

/**
 * @param {Run} run
 * @param {(place: Place) => number} lineOf
 * @param {Go} go
 */
function threadsPanel(run, lineOf, go) {
  const [list, note] = [scroller("ul.queue"), element("span.aside")];
  const lanes = laneChart(run.steps.map((step) => (step.kind === "end" ? undefined : threadsOf(step))), go);

  /** Gives the places where threads wait for a mutex. @type {(position: number) => Place[]} */
  const show = (position) => {
    const { kind, thread, ready = [], waits = [], place } = run.steps[position];
    /** @type {(doing: string, name: string, says: Child[]) => HTMLElement} */
    const row = (doing, name, says) => {
      const at = lastStepOf(run, name, position)?.place;
      return element(`li.${doing}`, element("b.thread", name), element("span", says), at && element("span.where", `line ${lineOf(at)}`));
    };
    const hasEnded = kind === "answer" || (kind === "thread" && !place);
    const isRunning = kind !== "end" && !waits.some((wait) => wait.thread === thread);
    const rows = [
      ...(isRunning ? [row("running", thread, [hasEnded ? "has ended" : "runs"])] : []),
      ...ready.map((name) => row("ready", name, ["is ready"])),
      ...waits.map((wait) => row("blocked", wait.thread, waitsFor(wait))),
    ];
    list.replaceChildren(...(rows.length ? rows : [element("li.where", "No thread is left")]));
    note.replaceChildren(isStuck(run, position) ? stuckBadge(waits) : "");
    lanes.mark(position);
    return waits.flatMap((wait) => [lastStepOf(run, wait.thread, position)?.place].filter((at) => !!at));
  };
  return { root: panel("threads", ["Threads", note], list, lanes.root), show };
}
