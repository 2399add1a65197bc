// The threads and the heap over time. In both charts a beat is one unit wide.

/** The most threads that get a lane. */
const MOST_LANES = 16;

/**
 * A drawing that stretches to its box, with a line at the current beat. A click goes to a beat.
 * @param {number} height
 * @param {SVGElement[]} shapes
 * @param {string} label
 * @returns {SVGElement}
 */
function timeline(height, shapes, label) {
  const viewBox = `0 0 ${beats.length} ${height}`;
  const svg = shape("svg", { viewBox, preserveAspectRatio: "none", role: "img", "aria-label": label });
  svg.append(...shapes, shape("line", { class: "now", y1: 0, y2: height }));
  svg.onclick = (event) => {
    const box = svg.getBoundingClientRect();
    go(Math.floor(((event.clientX - box.left) / box.width) * beats.length));
  };
  return svg;
}

/** What each thread that is known at a beat is doing. @type {(beat: number) => Map<string, string>} */
function activities(beat) {
  const state = stateAt(0, beat);
  if (!state) return new Map();
  const { running, ready, blocked } = threads[state.threads];
  const owners = [...running.matchAll(/\./g)].map((dot) => running.slice(0, dot.index));
  const groups = { owner: owners, running: [running], ready, blocked };
  return new Map(Object.entries(groups).flatMap(([doing, names]) => names.map((name) => [name, doing])));
}

function drawLanes() {
  /** For each thread and each activity, a path of its stretches. @type {Map<string, Map<string, string>>} */
  const lanes = new Map();
  for (let start = 0, end = 1; start < beats.length; start = end++) {
    while (end < beats.length && stateAt(0, end)?.threads === stateAt(0, start)?.threads) end++;
    for (const [name, doing] of activities(start)) {
      if (name === "…") continue;
      const lane = lanes.get(name) ?? lanes.set(name, new Map()).get(name);
      lane.set(doing, `${lane.get(doing) ?? ""}M${start} 0H${end}V1H${start}Z`);
    }
  }
  const names = [...lanes.keys()].slice(0, MOST_LANES).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const shapes = names.flatMap((name, row) =>
    [...lanes.get(name)].map(([doing, d]) => {
      const thickness = doing === "running" ? 0.7 : 0.24;
      return shape("path", { class: doing, d, transform: `translate(0 ${row + (1 - thickness) / 2}) scale(1 ${thickness})` });
    }),
  );
  const labels = element("div.labels", names.map((name) => element("span", name)));
  byId("lanes").replaceChildren(labels, timeline(names.length, shapes, "What each thread does over time"));
  byId("lanes").style.height = `${1.4 * names.length}rem`;
  if (lanes.size > MOST_LANES) byId("lanes").after(element("p.faint", `The first ${MOST_LANES} threads are drawn.`));
  byId("threads").hidden = lanes.size < 2;
}

/** The words that the chart counts, if they were measured. @type {(state: State | undefined) => ?number} */
const wordsOf = (state) => state?.heap[byId("garbage").checked ? 0 : 1] ?? null;

/** @param {number[]} shown The engines to draw. */
function drawHeap(shown) {
  const series = shown.map((engine) => beats.map((_, beat) => wordsOf(stateAt(engine, beat))));
  const most = series.flat().reduce((most, words) => Math.max(most, words ?? 0), 1);
  const lines = series.map((all, index) => {
    const points = all.map((words, beat) => {
      if (words === null) return "";
      return (all[beat - 1] ?? null) === null ? `M${beat} ${most - words}h1` : `V${most - words}h1`;
    });
    const line = shape("path", { class: "series", d: points.join("") });
    line.style.stroke = colourOf(shown[index]);
    return line;
  });
  const labels = element("div.labels.scale", element("span", grouped(most)), element("span", "0"));
  byId("heap").replaceChildren(labels, timeline(most, lines, "Words in the heap over time"));
}

/** @type {(beat: number, shown: number[]) => void} */
function markCharts(beat, shown) {
  for (const line of document.querySelectorAll(".now")) withAttributes(line, { x1: beat + 0.5, x2: beat + 0.5 });
  const keys = shown.map((engine) => {
    const words = wordsOf(stateAt(engine, beat));
    const key = element("span.swatch", `${engines[engine].name} `, element("b", words === null ? "–" : grouped(words)));
    key.style.setProperty("--swatch", colourOf(engine));
    return key;
  });
  byId("heap-key").replaceChildren(...keys);

  const now = threads[stateAt(0, beat)?.threads];
  /** @type {(label: string, doing: string, names: string[]) => (HTMLElement | string)[]} */
  const queue = (label, doing, names) => (names.length ? [label, ...names.map((name) => element(`code.${doing}`, name))] : []);
  const queues = now ? [queue("Running", "running", [now.running]), queue("ready queue", "ready", now.ready), queue("blocked", "blocked", now.blocked)] : [];
  byId("queues").replaceChildren(...queues.flat());
}
