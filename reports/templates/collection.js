// A heap image in mid-collection: records as boxes of words, and pointers as arrows.

/**
 * @typedef {"from" | "to"} Space
 * @typedef {[word: number, pointsInto: ?Space]} Content
 *
 * @typedef {object} Drawn
 * @property {number} at
 * @property {Content[]} words
 * @property {string} colour
 * @property {?number} count
 *
 * @typedef {object} Board
 * @property {Content[]} registers
 * @property {Drawn[]} from
 * @property {?Drawn[]} to
 * @property {number} scan
 *
 * @typedef {object} Change
 * @property {"register" | "record" | "scan"} kind
 * @property {number} [index]
 * @property {Content} [content]
 * @property {Space} [space]
 * @property {Drawn} [record]
 * @property {number} [scan]
 *
 * @typedef {object} Collection
 * @property {Board} start
 * @property {Array<{caption: string, rule: string, changes: Change[]}>} steps
 */

/** @type {Collection} */
const { start, steps } = JSON.parse(byId("data").textContent);

/** The most records of a space, words of a record or registers that are drawn. */
const MOST_DRAWN = 200;

const MEANINGS = {
  white: start.from[0]?.count === 0 ? "in use" : "white: not reached",
  grey: "grey: reached, not looked inside",
  black: "black: done",
  forwarded: "forwarded",
  freed: "freed",
  leaked: "leaked",
};

/** The board after the first `count` steps. @type {(count: number) => Board} */
function boardAfter(count) {
  const board = { registers: [...start.registers], from: [...start.from], to: start.to && [], scan: start.scan };
  for (const change of steps.slice(0, count).flatMap((step) => step.changes)) {
    if (change.kind === "register") board.registers[change.index] = change.content;
    else if (change.kind === "record") board[change.space][change.index] = change.record;
    else board.scan = change.scan;
  }
  return board;
}

/** The first of `items`, drawn, and a count of the rest. @type {<T>(items: T[], draw: (item: T, index: number) => HTMLElement) => HTMLElement[]} */
function drawSome(items, draw) {
  const more = items.length - MOST_DRAWN;
  return items.slice(0, MOST_DRAWN).map(draw).concat(more > 0 ? [element("span.more", `… ${grouped(more)} more`)] : []);
}

/** @type {(content: Content, label: string, before: Content | undefined) => HTMLElement} */
function drawWord([word, space], label, before) {
  const box = element("span.box", String(word));
  if (space) withAttributes(box, { "data-into": space, "data-target": `${space}-${word}` });
  box.classList.toggle("changed", before?.[0] !== word || (space !== null && before[1] !== space));
  return element("span.cell", box, element("span.address", label));
}

/** @type {(space: Space, record: Drawn, before: Drawn | undefined) => HTMLElement} */
function drawRecord(space, record, before) {
  const words = drawSome(record.words, (word, offset) => drawWord(word, String(record.at + offset), before?.words[offset]));
  const count = record.count !== null && element("span.tally", `count ${record.count}`);
  const drawn = element(`span.record.${record.colour}`, words, count);
  drawn.classList.toggle("touched", record !== before);
  return withAttributes(drawn, { id: `${space}-${record.at}`, title: MEANINGS[record.colour] });
}

/** To-space, with its scan and free pointers. @type {(board: Board, before: Board) => HTMLElement[]} */
function drawToSpace({ to, scan }, before) {
  const free = to.length && to.at(-1).at + to.at(-1).words.length;
  const records = drawSome(to, (record, index) => drawRecord("to", record, before.to[index]));
  const rest = element("span.record.unused", element("span.cell", element("span.box"), element("span.address", String(free))));
  const scanned = scan === free ? rest : records[to.findIndex((record) => record.at === scan)];
  if (scanned !== rest) scanned?.append(element("span.pointer", "▲ scan"));
  rest.append(element("span.pointer", scanned === rest ? "▲ scan, free" : "▲ free"));
  return [...records, rest];
}

/**
 * A curve from a pointer to its record: an arch within a row, and straight across between rows.
 * @type {(from: DOMRect, to: DOMRect, sheet: DOMRect) => string}
 */
function curve(from, to, sheet) {
  const [x1, x2] = [from.left + from.width / 2 - sheet.left, to.left + to.width / 2 - sheet.left];
  const isLevel = Math.abs(from.top - to.top) < 2;
  const isUpward = !isLevel && to.top < from.top;
  const y1 = (isLevel || isUpward ? from.top : from.bottom) - sheet.top;
  const y2 = (isUpward ? to.bottom + 2 : to.top - 2) - sheet.top;
  const arch = from.height * Math.min(1.5, 0.6 + Math.abs(x2 - x1) / (10 * from.height));
  const [bend1, bend2] = isLevel ? [y1 - arch, y2 - arch] : [(y1 + y2) / 2, (y1 + y2) / 2];
  return `M${x1} ${y1}C${x1} ${bend1} ${x2} ${bend2} ${x2} ${y2}`;
}

function drawArrows() {
  byId("arrows")?.remove();
  const svg = shape("svg", { id: "arrows", "aria-hidden": "true" });
  for (const kind of ["from", "to", "changed"]) {
    const head = shape("marker", { id: `head-${kind}`, class: kind, viewBox: "0 0 10 10", refX: 8, refY: 5, markerWidth: 5, markerHeight: 5, orient: "auto" });
    head.append(shape("path", { d: "M0 0 10 5 0 10Z" }));
    svg.append(head);
  }
  const sheet = byId("sheet").getBoundingClientRect();
  for (const pointer of document.querySelectorAll(".box[data-target]")) {
    const target = byId(pointer.dataset.target)?.querySelector(".box");
    if (!target || pointer.closest(".freed")) continue;
    const kind = pointer.matches(".changed") ? "changed" : pointer.dataset.into;
    const d = curve(pointer.getBoundingClientRect(), target.getBoundingClientRect(), sheet);
    const style = pointer.closest(".forwarded") ? "forwarding" : "";
    svg.append(shape("path", { class: `arrow ${kind} ${style}`, d, "marker-end": `url(#head-${kind})` }));
  }
  byId("sheet").append(svg);
}

/** @type {(position: number) => void} */
function draw(position) {
  const [board, before] = [boardAfter(position), boardAfter(Math.max(0, position - 1))];
  /** @type {(name: string, items: HTMLElement[]) => HTMLElement} */
  const row = (name, items) => element("section.row", element("h2", name), element("div", items));
  const registers = drawSome(board.registers, (word, index) => element("span.record", drawWord(word, `r${index + 1}`, before.registers[index])));
  const from = drawSome(board.from, (record, index) => drawRecord("from", record, before.from[index]));
  const roots = row("Registers", registers);
  roots.classList.add("roots");
  // The registers point into both spaces, so they stand between them.
  if (board.to) byId("sheet").replaceChildren(row("From-space", from), roots, row("To-space", drawToSpace(board, before)));
  else byId("sheet").replaceChildren(roots, row("Heap", from));
  drawArrows();
  const touched = document.querySelector(".touched");
  const offset = touched && touched.getBoundingClientRect().left - byId("board").getBoundingClientRect().left;
  if (offset < 0 || offset > byId("board").clientWidth * 0.8) byId("board").scrollLeft += offset - byId("board").clientWidth / 2;
  byId("caption").textContent = steps[position - 1]?.caption ?? "Before the collection.";
  byId("result").hidden = isCut || position < steps.length;
  showRule(steps[Math.max(0, position - 1)]?.rule);
}

const colours = new Set(["white", ...steps.flatMap((step) => step.changes.map((change) => change.record?.colour))]);
const used = Object.keys(MEANINGS).filter((colour) => colours.has(colour));
byId("key").append(...used.map((colour) => element(`span.${colour}`, element("span.box"), MEANINGS[colour])));
byId("sheet").style.setProperty("--words", String(start.from.reduce((words, record) => words + record.words.length, 0)));
addEventListener("resize", drawArrows);
startStepper({ length: steps.length + 1, draw });
