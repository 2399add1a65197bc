// The engines' own steps: one engine large, or several side by side.

/** @type {Record<string, string>} */
const ENGINE_STYLES = {
  cps: "nested calls",
  trampoline: "bounces",
  register: "registers and jumps",
  smallstep: "(stack, expression)",
  vm: "instructions and a stack",
};

/** @type {Record<string, string>} */
const MILESTONES = {
  call: "calls a procedure",
  primitive: "applies a primitive",
  binding: "binds variables",
  branch: "chooses a branch",
  throw: "throws to a continuation",
  tick: "pays a tick",
  scheduling: "turns to the scheduler",
  end: "ends the thread",
};

/** @type {(data: ProgramData) => Offer[]} */
function engineOffers(data) {
  const { engines, beats } = data.traces;
  /** @type {Offer[]} */
  const offers = engines.map(({ name, states, cut }, engine) => {
    const positions = () => Array.from({ length: states.length + (cut ? 0 : 1) }, (_, state) => [state]);
    return { name, title: name, make: (go) => enginesView(data, [engine], positions(), go) };
  });
  /** @type {Offer} */
  const all = { name: "all", title: "Side by side", make: (go) => enginesView(data, [...engines.keys()], beats, go) };
  return engines.length > 1 && beats.length ? [...offers, all] : offers;
}

/** One engine's state over its continuation. @type {(engine: Engine, texts: string[], index: number, hasMoved: boolean) => HTMLElement[]} */
function drawEngine({ states, frames }, texts, index, hasMoved) {
  const state = states[index];
  if (!state) return [element("p.count", `ended after ${counted(states.length, "step")}`)];
  const notes = [`step ${grouped(index + 1)}`, state.nesting > 0 && `${counted(state.nesting, "call")} deep`, !hasMoved && "waits"];
  const pieces = state.pieces.map(([role, text]) => element(`span.${role}`, code(texts[text].replace(/ +\n/g, "\n"))));
  const list = scroller("ol.frames");
  /** @type {?number} */
  let id = state.cont;
  for (; id !== null && list.childElementCount < MOST_FRAMES; id = frames[id][3]) {
    const [kind, work, env, below] = frames[id];
    const name = kind !== "" && kind !== "ε" && element("span.where", element("span.cont", `k${id}`), ` ${kind}`);
    if (below === null) list.append(element("li.bottom", name || kind));
    else list.append(element("li", element("code.work", code(texts[work])), name, texts[env] && element("code.env", texts[env])));
  }
  if (id !== null) list.append(element("li.bottom", `… ${counted(frames[id][4] + 1, "more frame")}`));
  const count = element("p.count", notes.filter(Boolean).join(" · "), state.rule && element("code.by", `→ ${state.rule}`));
  return [count, element(hasMoved ? "div.state" : "div.state.idle", pieces), list];
}

/**
 * @param {ProgramData} data
 * @param {number[]} chosen Which of the engines.
 * @param {number[][]} beats For each position, the state of each of those.
 * @param {Go} go
 * @returns {View}
 */
function enginesView({ run, traces: { engines, texts, threads }, rules }, chosen, beats, go) {
  const isAlone = chosen.length === 1;
  const series = chosen.map((index, column) => {
    const [engine, colour, body] = [engines[index], `var(--${["blue", "teal", "amber", "violet", "rose"][index % 5]})`, element("div.body")];
    const choice = Object.assign(document.createElement("input"), { type: "checkbox", checked: true, name: engine.name });
    const title = [element("b", engine.name), " ", element("span.faint", ENGINE_STYLES[engine.name])];
    const heading = isAlone ? element("p", title) : withAttributes(button(title, () => follow(column)), { title: "Mark this engine’s expression in the program" });
    const root = withAttributes(element("section.engine", heading, body), { "data-engine": engine.name });
    root.style.setProperty("--own", colour);
    return { engine, colour, choice, heading, body, root, states: beats.map((beat) => /** @type {EngineState | undefined} */ (engine.states[beat[column]])) };
  });
  const first = series[0];
  let [lead, position, passed] = [0, 0, 0];
  const before = [0, ...first.engine.states.map((state) => (passed += state.milestone ? 1 : 0))];
  /** @type {(at: number) => number} */
  const progress = (at) => (first.states[at] ? before[beats[at][0]] : run.steps[run.steps.length - 1].milestones);
  /** @type {(at: number) => boolean} */
  const isShared = (at) => series.every(({ states }) => states[at]?.milestone);
  /** @type {(column: number) => void} */
  const follow = (column) => {
    lead = column;
    go(position);
  };

  const program = programPanel(run.listing);
  const printed = beats.map((beat, at) => (beat[0] === beats[at - 1]?.[0] ? "" : (first.states[at] ?? first.engine).output));
  const [transcript, heap, caption] = [transcriptPanel(printed), heapPanel(series, go), element("span")];
  const lanes = laneChart(first.states.map((state) => state && threads[state.threads]), go);
  const queues = element("span.aside");
  const turns = !lanes.root.hidden && panel("threads", ["Threads", queues], lanes.root);
  const rule = series.some(({ engine }) => engine.states[0]?.rule) && rulePanel(rules, isAlone ? "The next rule" : "Smallstep’s next rule");
  const memory = isAlone && memoryPanel(run);
  const choices = !isAlone && element("span.choices", series.map(({ choice }) => element("label", choice, ` ${choice.name}`)));
  for (const { choice } of series) choice.onchange = () => follow(series[lead].choice.checked ? lead : series.findIndex((it) => it.choice.checked));

  const cited = rule && rule.root;
  const top = memory
    ? inColumns("alone", [[program.root, transcript.root, turns, heap.root], [first.root, cited], [memory.root]])
    : inColumns("overview", [[program.root], [cited], [transcript.root]]);
  const rest = isAlone ? [] : [element("div.engines", series.map(({ root }) => root)), element("div.charts", turns, heap.root)];

  /** @type {(at: number) => void} */
  const draw = (at) => {
    position = at;
    const shown = series.filter(({ choice }) => choice.checked);
    series.forEach(({ engine, choice, heading, body, root }, column) => {
      root.hidden = !choice.checked;
      choice.disabled = choice.checked && shown.length === 1;
      if (!isAlone) heading.ariaPressed = String(column === lead);
      body.replaceChildren(...drawEngine(engine, texts, beats[at][column], beats[at][column] !== beats[at - 1]?.[column]));
    });
    const state = series[lead].states[at];
    const isValue = state?.pieces.some(([role]) => role === "value");
    const own = isValue ? "A value goes to the frame on top." : "The engine works on the marked expression.";
    const shared = isShared(at) && `${shown.length > 1 ? "Every engine" : "The engine"} now ${MILESTONES[state?.milestone ?? ""]}.`;
    const isCut = at === beats.length - 1 && state;
    caption.textContent = isCut ? CUT : shared || (!state ? "The run has ended." : isAlone ? own : "Each engine takes steps of its own.");
    const now = state && threads[state.threads];
    const queue = now ? [`${now.running} runs`, now.ready.length && `ready: ${now.ready.join(" ")}`, now.blocked.length && `blocked: ${now.blocked.join(" ")}`] : [];
    queues.textContent = queue.filter(Boolean).join(" · ");
    transcript.show(at);
    lanes.mark(at);
    heap.mark(at);
    if (rule) rule.show(series.map(({ states }) => states[at]?.rule).find(Boolean));
    if (memory) memory.show(firstWhere(run.steps.length, (step) => run.steps[step].milestones > progress(at)) - 1);
    program.mark([[state?.span, isValue ? "awaits" : "now"]], state && !state.span && at > 0 ? "in the library" : "");
  };
  return { root: element(isAlone ? "div.view" : "div.view.several", element("p.caption", caption, choices), top, rest), length: beats.length, legend: ENGINE_LEGEND, draw, progress, isLandmark: isShared };
}
