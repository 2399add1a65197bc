// The outcomes of a program's schedules, each as a timeline or in the stepper.

/** The most lines of a transcript that the list of outcomes shows. */
const LINES_LISTED = 12;

/**
 * Shows an exploration in `host`, in place of what that holds.
 * @param {HTMLElement} host
 * @param {ExplorationData} data
 * @param {MountOptions} [options]
 * @returns {Mounted}
 */
function mountExploration(host, data, options = {}) {
  const { outcomes } = data;
  if (!outcomes.length) {
    const root = element("div.stepper", element("p.caption", summaryOf(data)));
    host.replaceChildren(root);
    return { destroy: () => root.remove() };
  }
  /** @type {(outcome: number, isStepping: boolean) => string} */
  const nameOf = (outcome, isStepping) => (isStepping ? `${outcome + 1}-steps` : outcome ? `${outcome + 1}` : "");
  const offers = outcomes.flatMap(({ run }, index) => [
    { name: nameOf(index, false), title: "", make: (/** @type {Go} */ go) => outcomeView(data, index, go, (other) => mounted.open(nameOf(other, false), 0)) },
    { name: nameOf(index, true), title: "", make: (/** @type {Go} */ go) => sourceView(run, go) },
  ]);
  let shown = { outcome: 0, position: 0 };
  const tabs = ["Timeline", "Stack and variables"].map((title, index) => {
    const tab = button(title, () => mounted.open(nameOf(shown.outcome, index === 1), shown.position));
    return withAttributes(tab, { "data-view": index ? "steps" : "timeline" });
  });
  /** @type {MountOptions["onStep"]} */
  const onStep = (step, view) => {
    const offer = offers.findIndex(({ name }) => name === view);
    shown = { outcome: offer >> 1, position: step - 1 };
    tabs.forEach((tab, index) => (tab.ariaPressed = String(index === offer % 2)));
    options.onStep?.(step, view);
  };
  const mounted = mountViews(host, offers, { ...options, onStep }, element("div.tabs", tabs));
  return { destroy: mounted.destroy };
}

/** @type {(data: ExplorationData) => string} */
function summaryOf({ transcripts, states, incomplete, outcomes }) {
  const listed = outcomes.filter((outcome) => !outcome.hang).length;
  const found = `${counted(transcripts, "transcript")}${incomplete ? " so far" : transcripts ? ", from every schedule" : ": no schedule ends"} (${counted(states, "state")}).`;
  return [found, listed < transcripts && `The first ${listed} are here.`, incomplete].filter(Boolean).join(" ");
}

/** @type {(data: ExplorationData, chosen: number, go: Go, choose: (outcome: number) => void) => View} */
function outcomeView(data, chosen, go, choose) {
  const { run, command } = data.outcomes[chosen];
  const list = scroller("div.choices");
  data.outcomes.forEach(({ hang, transcript, run }, index) => {
    const lines = transcript.length > LINES_LISTED ? [...transcript.slice(0, LINES_LISTED - 2), "…", transcript.at(-1)] : transcript;
    const isLost = !hang && run.races.some((race) => race.stale !== null);
    const face = [hang ? element("b.badge.bad", hang[0]) : element("samp", lines.join(" │ ") || "no output"), isLost && element("span.badge.warn", "lost update")];
    list.append(withAttributes(button(face, () => choose(index)), { "aria-pressed": String(index === chosen) }));
  });
  const [program, timeline] = [programPanel(run.listing), timelinePanel(data.outcomes[chosen], go)];
  const outcomes = panel("outcomes", "Outcomes", element(data.incomplete ? "p.warn" : "p.faint", summaryOf(data)), list);
  const replay = element("p.replay", command && element("code", `$ ${command}`));
  const columns = [[outcomes, program.root], [timeline.caption, timeline.root, replay]];
  /** @type {View["legend"]} */
  const legend = [
    ["An outcome", "A transcript that some order of turns gives, with one such order. Blocked and Livelock are orders in which threads get stuck."],
    ["A race", "Two threads use one variable, cell or pair, at least one writes it, and no mutex, spawn or group makes one of them come first."],
    ["A lost update", "A thread writes what it worked out from an old read, over a write that another thread has made since."],
    ...SOURCE_LEGEND.slice(0, 3),
  ];
  let hasDrawn = false;
  return {
    root: element("div.view", inColumns("explored", columns)),
    length: run.steps.length,
    legend,
    draw(position) {
      if (!hasDrawn) reveal(list, list.children[chosen]);
      hasDrawn = true;
      timeline.select(position);
      const racing = new Map(run.races.flatMap(({ first, second }) => [first, second]).map((index) => [String(run.steps[index].place), run.steps[index].place]));
      program.mark([[run.steps[position].place, "now"], ...[...racing.values()].map((place) => /** @type {[Place | undefined, string]} */ ([place, "racing"]))]);
    },
  };
}
