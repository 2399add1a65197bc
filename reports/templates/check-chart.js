// The machine figures by engine, as bars.

/** @type {HTMLSelectElement} */
const collector = document.getElementById("collector");

/**
 * A case's figures on each engine, if it ran to its own end on all. Others would skew the totals.
 * @type {(shown: Case) => number[][] | undefined}
 */
function figuresByEngine({ outcomes }) {
  const runs = outcomes.filter(({ counts }) => counts).flatMap(({ runs }) => runs);
  const found = report.engines.map((name) =>
    runs.find(([at]) => {
      const { engine, gc, stress } = report.configurations[at];
      return engine === name && gc === collector.value && !stress;
    }),
  );
  return found.every(Boolean) ? found.map(([, figures]) => figures) : undefined;
}

/** @param {Case[]} cases */
function drawCharts(cases) {
  const compared = cases.map(figuresByEngine).filter(Boolean);
  const charts = report.figures.map((name, figure) => {
    const isPeak = name.startsWith("peak");
    /** @type {(a: number, b: number) => number} */
    const join = (a, b) => (isPeak ? Math.max(a, b) : a + b);
    const values = report.engines.map((_, engine) => compared.map((it) => it[engine][figure]).reduce(join, 0));
    return values.some(Boolean) && chart(heading(name), isPeak ? "the most seen at a collection or at the end" : "in all", values);
  });
  document.getElementById("charts").replaceChildren(...charts.filter(Boolean));
  document.getElementById("basis").textContent =
    `Over the ${counted(compared.length, "case")} that the filters keep and that every engine ran to the end.`;
}

/** @type {(title: string, measure: string, values: number[]) => HTMLElement} */
function chart(title, measure, values) {
  const bars = values.map((value, engine) => {
    const bar = withAttributes(element("div.bar"), { style: `width: ${(100 * value) / Math.max(...values)}%; background: var(--series-${engine % 5})` });
    return element("tr", element("th", report.engines[engine]), element("td", bar), element("td.number", grouped(value)));
  });
  return element("table.chart", element("caption", title, " ", element("span.faint", measure)), element("tbody", bars));
}

/** Offers the collectors that ran, the most used first, or hides the section if nothing was measured. */
function setUpCharts() {
  const runs = report.cases.flatMap(({ outcomes }) => outcomes).flatMap(({ runs }) => runs).filter(isMeasured);
  /** @type {Map<string, number>} */
  const uses = new Map();
  for (const { gc } of runs.map(([at]) => report.configurations[at])) uses.set(gc, (uses.get(gc) ?? 0) + 1);
  collector.append(...[...uses].sort(([, a], [, b]) => b - a).map(([gc]) => new Option(`${gc} collector`, gc)));
  for (const part of document.querySelectorAll('#machines, [href="#machines"]')) part.toggleAttribute("hidden", uses.size === 0);
}
