// A heap image in mid-collection: records as boxes of words, and pointers as arrows.

/** The most records of a space, words of a record or registers that are drawn. */
const MOST_DRAWN = 200;

/** @type {Record<string, string>} */
const COLOUR_MEANINGS = {
  white: "white: not reached",
  grey: "grey: reached, not looked inside",
  black: "black: done",
  forwarded: "forwarded",
  freed: "freed",
  leaked: "leaked",
};

/** The board after the first `count` steps. @type {(data: CollectionData, count: number) => Board} */
function boardAfter({ start, steps }, count) {
  /** @type {Board} */
  const board = { registers: [...start.registers], from: [...start.from], to: start.to && [], scan: start.scan };
  for (const change of steps.slice(0, count).flatMap((step) => step.changes)) {
    if (change.kind === "register") board.registers[change.index] = change.content;
    else if (change.kind === "record") (board[change.space] ?? [])[change.index] = change.record;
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
  const box = element("span.content", String(word));
  if (space) withAttributes(box, { "data-into": space, "data-target": `${space}-${word}` });
  box.classList.toggle("changed", before?.[0] !== word || (space !== null && before[1] !== space));
  return element("span.heap-word", box, element("span.address", label));
}

/** @type {(space: Space, record: Drawn, before: Drawn | undefined) => HTMLElement} */
function drawRecord(space, record, before) {
  const words = drawSome(record.words, (word, offset) => drawWord(word, String(record.at + offset), before?.words[offset]));
  const count = record.count !== null && element("span.tally", `count ${record.count}`);
  const drawn = element(`span.heap-record.${record.colour}`, words, count);
  drawn.classList.toggle("touched", record !== before);
  return withAttributes(drawn, { "data-at": `${space}-${record.at}`, title: COLOUR_MEANINGS[record.colour] });
}

/** To-space, with its scan and free pointers. @type {(to: Drawn[], scan: number, before: Drawn[]) => HTMLElement[]} */
function drawToSpace(to, scan, before) {
  const last = to.at(-1);
  const free = last ? last.at + last.words.length : 0;
  const records = drawSome(to, (record, index) => drawRecord("to", record, before[index]));
  const rest = element("span.heap-record.unused", element("span.heap-word", element("span.content"), element("span.address", String(free))));
  const scanned = scan === free ? rest : records[to.findIndex((record) => record.at === scan)];
  if (scanned !== rest) scanned?.append(element("span.pointer", "▲ scan"));
  rest.append(element("span.pointer", scanned === rest ? "▲ scan, free" : "▲ free"));
  return [...records, rest];
}

/**
 * An arrow from a pointer to its record: an arch within a row, and straight across between rows.
 * @type {(kind: string, from: DOMRect, to: DOMRect, sheet: DOMRect) => SVGElement}
 */
function pointerArrow(kind, from, to, sheet) {
  const [x1, x2] = [from.left + from.width / 2 - sheet.left, to.left + to.width / 2 - sheet.left];
  const isLevel = Math.abs(from.top - to.top) < 2;
  const isUpward = !isLevel && to.top < from.top;
  const y1 = (isLevel || isUpward ? from.top : from.bottom) - sheet.top;
  const y2 = (isUpward ? to.bottom + 2 : to.top - 2) - sheet.top;
  const arch = from.height * Math.min(1.3, 0.6 + Math.abs(x2 - x1) / (10 * from.height));
  const [bend1, bend2] = isLevel ? [y1 - arch, y2 - arch] : [(y1 + y2) / 2, (y1 + y2) / 2];
  return arrow(kind, { x: x1, y: y1 }, { x: x1, y: bend1 }, { x: x2, y: bend2 }, { x: x2, y: y2 });
}

/** @type {(sheet: HTMLElement) => SVGElement} */
function drawPointers(sheet) {
  const records = new Map([...sheet.querySelectorAll("[data-at]")].map((record) => [record.getAttribute("data-at"), record]));
  const arrows = [...sheet.querySelectorAll("[data-target]")].flatMap((pointer) => {
    const target = records.get(pointer.getAttribute("data-target"))?.querySelector(".content");
    if (!target || pointer.closest(".freed")) return [];
    const kind = `${pointer.matches(".changed") ? "changed" : pointer.getAttribute("data-into")} ${pointer.closest(".forwarded") ? "forwarding" : ""}`;
    return [pointerArrow(kind, pointer.getBoundingClientRect(), target.getBoundingClientRect(), sheet.getBoundingClientRect())];
  });
  return shape("svg", { class: "arrows", "aria-hidden": "true" }, ...arrows);
}

/** The transcript, and beside it that of a collector with a mistake. @type {(data: CollectionData) => HTMLElement} */
function drawResults(data) {
  const { transcript, mistaken } = data;
  /** @type {(lines: string[], others: ?string[], kind: string) => HTMLElement} */
  const listed = (lines, others, kind) => element("samp.output", lines.map((line, index) => element(others && others[index] !== line ? `div.${kind}` : "div", line)));
  if (!mistaken) return panel("printed", "Transcript", listed(transcript, null, ""));
  const isSame = String(transcript) === String(mistaken);
  const wrong = panel("printed", ["With the mistake", isSame && element("span.aside", "the same")], listed(mistaken, transcript, "bad"));
  return element("div.results", describeMistakes(data), panel("printed", "The right result", listed(transcript, mistaken, "good")), wrong);
}

/** @type {(data: CollectionData) => View} */
function collectionView(data) {
  const { start, steps } = data;
  const [caption, board, sheet] = [withAttributes(element("p.caption"), { "aria-live": "polite" }), scroller("div.board"), element("div.spaces")];
  const [rule, results] = [rulePanel(data.rules, "Rule"), drawResults(data)];
  const colours = new Set(["white", ...steps.flatMap((step) => step.changes.map((change) => change.kind === "record" && change.record.colour))]);
  const meanings = { ...COLOUR_MEANINGS, ...(start.from[0]?.count === 0 && { white: "in use" }) };
  const key = Object.entries(meanings).map(([colour, meaning]) => colours.has(colour) && element(`span.${colour}`, element("span.content"), meaning));
  sheet.style.setProperty("--words", String(start.from.reduce((words, record) => words + record.words.length, 0)));
  board.append(sheet);

  /** @type {(position: number) => void} */
  const draw = (position) => {
    const [now, before] = [boardAfter(data, position), boardAfter(data, Math.max(0, position - 1))];
    /** @type {(kind: string, name: string, items: HTMLElement[]) => HTMLElement} */
    const row = (kind, name, items) => element(`section.row.${kind}`, element("h2", name), element("div", items));
    const registers = drawSome(now.registers, (word, index) => element("span.heap-record", drawWord(word, `r${index + 1}`, before.registers[index])));
    const from = drawSome(now.from, (record, index) => drawRecord("from", record, before.from[index]));
    const roots = row("roots", "Registers", registers);
    // The registers point into both spaces, so they stand between them.
    if (now.to) sheet.replaceChildren(row("space", "From-space", from), roots, row("space", "To-space", drawToSpace(now.to, now.scan, before.to ?? [])));
    else sheet.replaceChildren(roots, row("space", "Heap", from));
    sheet.append(drawPointers(sheet));
    const touched = sheet.querySelector(".touched");
    if (touched) reveal(board, touched);
    const isLast = position === steps.length;
    caption.replaceChildren(element("span", steps[position - 1]?.caption ?? "Before the collection.", " ", isLast && data.cut && element("span.badge.warn", CUT)));
    results.hidden = !data.mistaken && (data.cut || !isLast);
    rule.show(steps[Math.max(0, position - 1)]?.rule);
  };
  const root = element("div.view.collection", caption, board, element("p.key", key), element("div.after", rule.root, results));
  return { root, length: steps.length + 1, legend: COLLECTION_LEGEND, draw };
}
