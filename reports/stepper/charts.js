// The threads and the heap over time. In both charts a position is one unit wide.

/** The most threads that get a lane. */
const MOST_LANES = 6;

/**
 * A drawing that stretches to its box, with a line at the current position. A click goes to a position.
 * @param {{length: number, height: number, label: string, go: Go}} chart
 * @param {SVGElement[]} shapes
 */
function overTime({ length, height, label, go }, shapes) {
  const now = shape("line", { class: "present", y1: 0, y2: height });
  const svg = shape("svg", { viewBox: `0 0 ${length} ${height}`, preserveAspectRatio: "none", role: "img", "aria-label": label }, ...shapes, now);
  svg.onclick = (event) => {
    const box = svg.getBoundingClientRect();
    go(((event.clientX - box.left) / box.width) * length);
  };
  /** @type {(position: number) => void} */
  const mark = (position) => ["x1", "x2"].forEach((end) => now.setAttribute(end, String(position + 0.5)));
  return { svg, mark };
}

/** What each thread that is known is doing. @type {(threads: Threads | undefined) => Map<string, string>} */
function activities(threads) {
  if (!threads) return new Map();
  const { running, ready, blocked } = threads;
  const owners = [...running.matchAll(/\./g)].map((dot) => running.slice(0, dot.index));
  const groups = { owner: owners, running: [running], ready, blocked };
  return new Map(Object.entries(groups).flatMap(([doing, names]) => names.map((name) => [name, doing])));
}

/** @type {(one: string, other: string) => number} */
const byThreadName = (one, other) => one.localeCompare(other, "en", { numeric: true });

/**
 * A lane for each of the first threads. It is hidden if there is only one.
 * @param {(Threads | undefined)[]} moments The threads at each position.
 * @param {Go} go
 */
function laneChart(moments, go) {
  /** For each thread and each activity, a path of its stretches. @type {Map<string, Map<string, string>>} */
  const lanes = new Map();
  const keys = moments.map((threads) => JSON.stringify(threads));
  for (let start = 0, end = 1; start < moments.length; start = end++) {
    while (end < moments.length && keys[end] === keys[start]) end++;
    for (const [name, doing] of activities(moments[start])) {
      if (!lanes.has(name) && lanes.size < MOST_LANES && name !== "…") lanes.set(name, new Map());
      const lane = lanes.get(name);
      lane?.set(doing, `${lane.get(doing) ?? ""}M${start} 0H${end}V1H${start}Z`);
    }
  }
  const names = [...lanes.keys()].sort(byThreadName);
  const shapes = names.flatMap((name, row) =>
    [...(lanes.get(name) ?? [])].map(([doing, d]) => {
      const thickness = doing === "running" ? 0.7 : 0.24;
      return shape("path", { class: doing, d, transform: `translate(0 ${row + (1 - thickness) / 2}) scale(1 ${thickness})` });
    }),
  );
  const { svg, mark } = overTime({ length: moments.length, height: names.length, label: "What each thread does over time", go }, shapes);
  const root = element("div.chart.lanes", element("div.labels", names.map((name) => element("span", name))), svg);
  root.style.height = `${names.length}rem`;
  root.hidden = names.length < 2;
  return { root, mark };
}

/**
 * @param {{engine: Engine, colour: string, states: (EngineState | undefined)[]}[]} series Each engine's state at each position.
 * @param {Go} go
 */
function heapPanel(series, go) {
  const garbage = Object.assign(document.createElement("input"), { type: "checkbox" });
  const [chart, key] = [element("div.chart"), element("span.aside.counts")];
  /** @type {(state: EngineState | undefined) => ?number} */
  const wordsOf = (state) => state?.heap[garbage.checked ? 0 : 1] ?? null;
  let shown = 0;

  const drawChart = () => {
    const counts = series.map(({ states }) => states.map(wordsOf));
    const most = counts.flat().reduce((/** @type {number} */ most, words) => Math.max(most, words ?? 0), 1);
    const lines = counts.map((all, index) => {
      const points = all.map((words, at) => (words === null ? "" : (all[at - 1] ?? null) === null ? `M${at} ${most - words}h1` : `V${most - words}h1`));
      const line = shape("path", { class: "series", d: points.join("") });
      line.style.stroke = series[index].colour;
      return line;
    });
    const drawn = overTime({ length: counts[0].length, height: most, label: "Words in the heap over time", go }, lines);
    chart.replaceChildren(element("div.labels.scale", element("span", grouped(most)), element("span", "0")), drawn.svg);
    return drawn;
  };
  let drawn = drawChart();

  /** @type {(position: number) => void} */
  const mark = (position) => {
    shown = position;
    drawn.mark(position);
    const counts = series.map(({ engine, colour, states }) => {
      const words = wordsOf(states[position]);
      const count = withAttributes(element("b", words === null ? "–" : grouped(words)), { title: engine.name });
      count.style.color = colour;
      return count;
    });
    key.replaceChildren(...counts);
  };
  garbage.onchange = () => {
    drawn = drawChart();
    mark(shown);
  };
  return { root: panel("words", ["Heap words", key, element("label.aside", garbage, " with garbage")], chart), mark };
}
