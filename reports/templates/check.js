// The matrix of cases by engine, its filters and its keys.

/** How many rows are drawn until the reader asks for all: every failure up to the most, and at least the fewest. */
const ROWS = { fewest: 20, most: 200 };

/** @type {HTMLFormElement} */
const filters = document.getElementById("filters");
/** @type {HTMLTableElement} */
const matrix = document.getElementById("matrix");
/** @type {Set<Case>} */
const opened = new Set();
let showsAll = false;

/** For each menu, the values under which a case is found. @type {Record<string, (it: Case) => string[]>} */
const facets = {
  status: ({ status }) => (status === "passed" ? [status] : [status, "not passed"]),
  language: ({ language }) => (language ? [language] : []),
  engine: ({ verdicts }) => report.engines.filter((_, at) => verdicts[at][0] < verdicts[at][1]).map((name) => `fails on ${name}`),
  rule: ({ rules }) => rules,
  tag: ({ tags }) => tags,
};

/** @returns {Case[]} */
function keptCases() {
  const words = filters.words.value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = Object.keys(facets).filter((name) => filters[name].value);
  document.getElementById("clear").hidden = words.length + chosen.length === 0;
  return report.cases.filter((it) => {
    const text = `${it.name} ${it.language} ${it.source}`.toLowerCase();
    return words.every((word) => text.includes(word)) && chosen.every((name) => facets[name](it).includes(filters[name].value));
  });
}

function draw() {
  const kept = keptCases();
  const failures = kept.filter(({ status }) => status !== "passed").length;
  const drawn = showsAll ? kept : kept.slice(0, Math.max(ROWS.fewest, Math.min(failures, ROWS.most)));
  matrix.tBodies[0].replaceWith(element("tbody", drawn.flatMap(caseRows)));
  const part = drawn.length < kept.length ? `The first ${drawn.length} of ` : "";
  document.getElementById("tally").textContent = kept.length > 0 ? part + counted(kept.length, "case") : "No case matches.";
  document.getElementById("more").hidden = !part;
  drawCharts(kept);
}

/** A case's row, and the row that it opens to. @type {(shown: Case) => HTMLElement[]} */
function caseRows(shown) {
  const folder = shown.name.slice(0, shown.name.lastIndexOf("/") + 1);
  const toggle = element("button", element("span.faint", folder), shown.name.slice(folder.length));
  const status = !["passed", "failed"].includes(shown.status) && element("span.badge.bad", shown.status);
  const row = element("tr.case", withAttributes(element("th", toggle, " ", status), { scope: "row" }), element("td.language", shown.language), shown.verdicts.map(verdictCell));
  const cell = withAttributes(element("td"), { colspan: 2 + report.engines.length });
  const more = element("tr.opened", cell);
  const update = () => {
    toggle.setAttribute("aria-expanded", String(opened.has(shown)));
    more.hidden = !opened.has(shown);
    if (opened.has(shown) && !cell.hasChildNodes()) cell.append(caseDetails(shown));
  };
  row.addEventListener("click", () => {
    if (!opened.delete(shown)) opened.add(shown);
    history.replaceState(null, "", opened.has(shown) ? `#case=${encodeURIComponent(shown.name)}` : "#");
    update();
  });
  update();
  return [row, more];
}

/** @type {(verdict: [number, number]) => HTMLElement} */
function verdictCell([right, all]) {
  const [look, sign] = all === 0 ? ["faint", "–"] : right === all ? ["good", "✓"] : ["bad", right === 0 ? "✗" : `${right}/${all}`];
  const meaning = all === 0 ? "not run" : `${right} of ${counted(all, "run")} right`;
  return element("td.verdict", withAttributes(element(`span.${look}`, sign), { role: "img", title: meaning, "aria-label": meaning }));
}

/** Shows only the cases that one filter keeps. @type {(name: string, value: string) => void} */
function filterBy(name, value) {
  for (const field of filters.elements) field.value = field.name === name ? value : "";
  draw();
  document.getElementById("cases").scrollIntoView();
}

/** Opens the case that the address names, so that a link can lead to one. */
function followAddress() {
  const name = new URLSearchParams(location.hash.slice(1)).get("case");
  const named = report.cases.find((it) => it.name === name);
  if (!named) return;
  opened.add(named);
  filterBy("words", name);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const toggles = [...matrix.querySelectorAll(".case button")];
  const at = toggles.indexOf(event.target);
  const isTyping = event.target.matches("input, select");
  const arrows = at >= 0 || event.target === filters.words ? { ArrowDown: toggles[at + 1], ArrowUp: toggles[at - 1] } : {};
  const letters = isTyping ? {} : { j: toggles[at + 1], k: toggles[at - 1], "/": filters.words };
  const next = { ...arrows, ...letters }[event.key];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

for (const [name, values] of Object.entries(facets)) {
  const choices = [...new Set(report.cases.flatMap(values))].sort();
  filters[name].append(...choices.map((choice) => new Option(choice)));
  filters[name].hidden = choices.length === 0;
}
matrix.tHead.rows[0].append(...report.engines.map((name) => withAttributes(element("th.verdict", element("span", name)), { scope: "col" })));
for (const button of document.querySelectorAll("[data-rule] button")) {
  button.addEventListener("click", () => {
    filterBy("rule", button.closest("details").dataset.rule);
    matrix.querySelector("button").focus();
  });
}
document.getElementById("more").addEventListener("click", () => {
  const firstNew = matrix.querySelectorAll(".case").length;
  showsAll = true;
  draw();
  matrix.querySelectorAll(".case button")[firstNew].focus();
});
document.getElementById("clear").addEventListener("click", () => {
  filterBy("words", "");
  filters.words.focus();
});
filters.addEventListener("input", draw);
filters.addEventListener("submit", (event) => event.preventDefault());
collector.addEventListener("input", () => drawCharts(keptCases()));
addEventListener("keydown", onKey);
addEventListener("hashchange", followAddress);
setUpCharts();
draw();
followAddress();
