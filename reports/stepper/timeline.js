// One run as a table, with a column for each thread and its races marked.

/** The most threads that get a column. Those of groups share their owners' if they are more. */
const MOST_COLUMNS = 5;

/** A run of more steps than this starts with only those that other threads can notice. */
const FEW_STEPS = 12;

/** The most rows that are drawn. */
const MOST_ROWS = 1000;

/** The column of each thread. @type {(names: string[]) => (name: string) => string} */
function columnNamer(names) {
  /** @type {(depth: number) => (name: string) => string} */
  const cutTo = (depth) => (name) => name.split(".").slice(0, depth).join(".");
  /** @type {(depth: number) => number} */
  const count = (depth) => new Set(names.map(cutTo(depth))).size;
  const depth = [2, 3, 4, 5, 6].find((it) => count(it) > 2) ?? 2;
  return cutTo(count(depth) <= 2 * MOST_COLUMNS ? depth : depth - 1);
}

/** What went wrong or could, in a sentence. @type {(outcome: Outcome) => Child[]} */
function headline({ run, hang }) {
  const { steps, races } = run;
  /** @type {(index: number) => Child[]} */
  const told = (index) => [element("b.thread", steps[index].thread), ...prose(steps[index].says), ` at step ${index + 1}`];
  const waits = steps[steps.length - 1].waits;
  if (waits && !run.cut) {
    const each = waits.flatMap((wait) => [" ", element("b.thread", wait.thread), ...waitsFor(wait), "."]);
    return [stuckBadge(waits), ...each];
  }
  if (hang) return [element("b.badge.bad", hang[0].toLowerCase()), ` ${hang[1][0].toUpperCase()}${hang[1].slice(1)}.`];
  const lost = races.find((race) => race.stale !== null);
  if (lost) return [element("b.badge.warn", "lost update"), " ", ...told(lost.stale ?? 0), ". Then ", ...told(lost.first), ", which is lost when ", ...told(lost.second), "."];
  if (!races.length) return [run.cut ? "No two of these steps race." : "No two steps of this run race."];
  return [element("b.badge.warn", "race"), " ", ...told(races[0].first), " and ", ...told(races[0].second), ". No mutex puts the two in this order."];
}

/**
 * @param {Outcome} outcome
 * @param {Go} go
 * @returns {{root: HTMLElement, caption: HTMLElement, select: (position: number) => void}}
 */
function timelinePanel(outcome, go) {
  const { run } = outcome;
  const { steps, races } = run;
  /** The steps that each races with. @type {Map<number, number[]>} */
  const rivals = new Map();
  for (const { first, second } of races) for (const [own, other] of [[first, second], [second, first]]) rivals.set(own, [...(rivals.get(own) ?? []), other]);
  const lost = new Set(races.filter((race) => race.stale !== null).map((race) => race.first));
  const columnOf = columnNamer([...new Set(steps.map((step) => step.thread))]);
  const columns = [...new Set(steps.map((step) => columnOf(step.thread)))].sort(byThreadName);
  const everything = Object.assign(document.createElement("input"), { type: "checkbox", checked: steps.length <= FEW_STEPS });
  const isQuiet = (/** @type {Step} */ { kind }) => ["compute", "bind", "call", "branch"].includes(kind);

  const rows = steps.slice(0, MOST_ROWS).map((step, index) => {
    const against = rivals.get(index)?.toSorted((one, other) => one - other);
    const marks = against && element("span.marks", element("b", lost.has(index) ? "lost write" : `racing ${step.kind}`), ` against ${against.slice(0, 4).map((it) => it + 1).join(", ")}${against.length > 4 ? " …" : ""}`);
    const isHeldUp = step.kind === "error" || (step.kind !== "end" && step.waits?.some((wait) => wait.thread === step.thread));
    const own = columnOf(step.thread) !== step.thread && element("span.where", `${step.thread} `);
    const deed = element(`div.deed${against ? ".racing" : isHeldUp ? ".stuck" : ""}`, own, sentence(step), marks);
    const isWide = step.kind === "start" || step.kind === "end";
    const cells = isWide ? [withAttributes(element("td.faint", deed), { colspan: columns.length })] : columns.map((name) => element("td", name === columnOf(step.thread) && deed));
    const row = element("tr", element("td.where", String(index + 1)), cells, element("td.line", step.output?.trimEnd()));
    row.onclick = () => go(index);
    return row;
  });
  const body = element("tbody", rows, run.cut && element("tr", element("td"), withAttributes(element("td.faint", "… and the run goes on"), { colspan: columns.length + 1 })));
  const table = element("table", element("thead", element("tr", element("th", "Step"), columns.map((name) => element("th", element("b.thread", name))), element("th", "Transcript"))), body);
  table.style.minWidth = `${7 + 7.5 * columns.length}rem`;
  const box = scroller("div.board");
  box.append(table);
  let selected = 0;

  /** @type {(position: number) => void} */
  const select = (position) => {
    selected = position;
    rows.forEach((row, index) => {
      row.hidden = index !== position && !everything.checked && isQuiet(steps[index]) && !steps[index].output;
      row.ariaSelected = String(index === position);
    });
    if (rows[position]) reveal(box, rows[position].children[0]);
  };
  everything.onchange = () => select(selected);
  const root = panel("timeline", ["Timeline", element("label.aside", everything, " also the steps that no other thread can notice")], box);
  return { root, caption: element("p.caption", element("span", headline(outcome))), select };
}
