// The engines side by side, with the program and the transcript as one of them sees them.

/** The most frames of a stack that are drawn. */
const MOST_FRAMES = 40;

const STYLES = {
  cps: "nested calls",
  trampoline: "bounces",
  register: "registers and jumps",
  smallstep: "(stack, expression)",
  vm: "instructions and a stack",
};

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

/** The engines that are shown. */
let shown = engines.map((_, engine) => engine);
/** The engine whose expression is marked in the program. */
let lead = 0;

/** @type {(beat: number) => boolean} */
const isShared = (beat) => shown.every((engine) => stateAt(engine, beat)?.milestone);

/** @type {(engine: number, beat: number) => boolean} */
const hasMoved = (engine, beat) => beat === 0 || beats[beat][engine] !== beats[beat - 1][engine];

/** @type {(beat: number) => boolean} */
const isStop = (beat) => shown.some((engine) => hasMoved(engine, beat));

/** Code, with its holes and ticks picked out. @type {(text: string) => (HTMLElement | string)[]} */
function code(text) {
  const parts = text.split(/(□|•[⁰¹²³⁴⁵⁶⁷⁸⁹]*)/);
  return parts.map((part, index) => (index % 2 ? element(part === "□" ? "span.hole" : "span.tick", part) : part));
}

/** @type {(state: State) => HTMLElement} */
function drawState(state) {
  const pieces = state.pieces.map(([role, text]) => element(`span.${role}`, code(texts[text].replace(/ +\n/g, "\n"))));
  return element("div.state", pieces);
}

/** The continuation, with its top frame first. @type {(engine: Engine, top: number) => HTMLElement} */
function drawStack({ frames }, top) {
  const rows = [];
  for (let id = top; id !== null; id = frames[id][3]) {
    const [kind, work, env, below, depth] = frames[id];
    if (rows.length === MOST_FRAMES) {
      rows.push(element("li.bottom", `… ${counted(depth + 1, "more frame")}`));
      break;
    }
    const isNamed = kind !== "" && kind !== "ε";
    const name = isNamed && element("span.name", element("span.cont", `k${id}`), ` ${kind}`);
    if (below === null) rows.push(element("li.bottom", name || kind));
    else rows.push(element("li", name, element("span.work", code(texts[work])), texts[env] && element("span.env", texts[env])));
  }
  return withAttributes(element("ol.frames", rows), { "aria-label": "The continuation, top frame first", tabindex: 0 });
}

/** @type {(index: number, beat: number) => HTMLElement[]} */
function drawEngine(index, beat) {
  const [engine, state] = [engines[index], stateAt(index, beat)];
  if (!state) return [element("p.count", `ended after ${counted(engine.states.length, "step")}`)];
  const notes = [
    `step ${grouped(beats[beat][index] + 1)}`,
    state.nesting > 0 && `${counted(state.nesting, "call")} deep`,
    !hasMoved(index, beat) && "waits for the others",
  ];
  const rule = state.rule && element("code.by", `→ ${state.rule}`);
  return [element("p.count", notes.filter(Boolean).join(" · "), rule), drawState(state), drawStack(engine, state.cont)];
}

/** @type {(state: State | undefined) => void} */
function drawSource(state) {
  const source = byId("source");
  byId("marked").textContent = state && !state.span ? "· in the library" : "";
  if (!state?.span) return source.replaceChildren(listing);
  const [start, end] = state.span;
  const isValue = state.pieces.some(([role]) => role === "value");
  const mark = element(isValue ? "mark.waiting" : "mark", listing.slice(start, end));
  source.replaceChildren(listing.slice(0, start), mark, listing.slice(end));
  const top = mark.offsetTop - source.scrollTop;
  if (top < 0 || top > source.clientHeight * 0.8) source.scrollTop = mark.offsetTop - source.clientHeight / 3;
}

/** @type {(beat: number) => void} */
function drawTranscript(beat) {
  const { states, output } = engines[lead];
  const hasEnded = !stateAt(lead, beat);
  const printed = states.slice(0, beats[beat][lead] + 1).map((state) => state.output);
  byId("output").textContent = printed.join("") + (hasEnded ? output : "");
  byId("errors").hidden = !hasEnded;
  byId("transcript").scrollTop = byId("transcript").scrollHeight;
}

/** @type {(beat: number) => string} */
function sharedStep(beat) {
  if (isShared(beat)) return `${shown.length > 1 ? "Every engine" : "The engine"} now ${MILESTONES[stateAt(lead, beat).milestone]}.`;
  return stateAt(lead, beat) ? "" : "The run has ended.";
}

/** @type {(beat: number) => void} */
function draw(beat) {
  columns.forEach((column, engine) => {
    column.hidden = !shown.includes(engine);
    column.classList.toggle("waits", !hasMoved(engine, beat));
    column.querySelector("button").ariaPressed = String(engine === lead);
    column.lastChild.replaceChildren(...drawEngine(engine, beat));
  });
  byId("shared").textContent = sharedStep(beat);
  drawSource(stateAt(lead, beat));
  drawTranscript(beat);
  showRule(engines.map((_, engine) => stateAt(engine, beat)?.rule).find(Boolean));
  markCharts(beat, shown);
}

const columns = engines.map(({ name }, engine) => {
  const follow = element("button", element("b", name), " ", element("span.faint", STYLES[name]));
  follow.title = "Mark this engine’s expression in the program";
  follow.onclick = () => {
    lead = engine;
    go();
  };
  const column = withAttributes(element("section.engine", follow, element("div")), { "data-engine": name });
  column.style.setProperty("--own", colourOf(engine));
  return column;
});

const choices = engines.map(({ name }) => withAttributes(element("input"), { type: "checkbox", checked: "", name }));

function choose() {
  shown = choices.flatMap((choice, engine) => (choice.checked ? [engine] : []));
  for (const choice of choices) choice.disabled = choice.checked && shown.length === 1;
  if (!shown.includes(lead)) lead = shown[0];
  drawHeap(shown);
  go();
}

byId("engines").append(...columns);
if (choices.length > 1) byId("choices").append(...choices.map((choice) => element("label", choice, ` ${choice.name}`)));
byId("choices").onchange = byId("garbage").onchange = choose;
drawLanes();
drawHeap(shown);
const go = startStepper({ length: beats.length, draw, isStop, isLandmark: (beat) => isShared(beat) && isStop(beat) });
