// The pieces that several views show: the program, a sentence, a stack, a transcript and a rule.

/** The most frames of a stack that are drawn. */
const MOST_FRAMES = 30;

/** A program of at most so many lines leaves room below it, and so can have a wider column. */
const SHORT_PROGRAM = 14;

/** The sizes of type that a program is tried in, until it fits. */
const TYPE_SIZES = ["1.15rem", "1.05rem", "0.95rem", "0.88rem", "0.8rem"];

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: SVGElement[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @type {(face: Child | Child[], act: () => void) => HTMLElement} */
const button = (face, act) => Object.assign(withAttributes(element("button", face), { type: "button" }), { onclick: act });

/** @type {(kind: string, heading: Child | Child[], ...content: Child[]) => HTMLElement} */
const panel = (kind, heading, ...content) => element(`section.panel.${kind}`, element("h2", heading), content);

/** Panels in columns. @type {(kind: string, columns: Child[][]) => HTMLElement} */
const inColumns = (kind, columns) => element(`div.columns.${kind}`, columns.map((column) => element("div.column", column)));

/** A box that scrolls, and so can take the keyboard. @type {(selector: string) => HTMLElement} */
const scroller = (selector) => withAttributes(element(selector), { tabindex: 0 });

/** Scrolls `box`, and nothing around it, until `part` is in view. @type {(box: HTMLElement, part: Element) => void} */
function reveal(box, part) {
  const [outer, inner] = [box.getBoundingClientRect(), part.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - Math.max(0, outer.height - inner.height) / 3;
  if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
}

/** Code, with its holes and ticks picked out. @type {(text: string) => Child[]} */
function code(text) {
  const parts = text.split(/(□|•[⁰¹²³⁴⁵⁶⁷⁸⁹]*)/);
  return parts.map((part, index) => (index % 2 ? element(part === "□" ? "span.hole" : "span.tick", part) : part));
}

/** Prose and code by turns. @type {(pieces: string[]) => Child[]} */
const prose = (pieces) => pieces.map((piece, index) => (index % 2 ? element("code", piece) : piece));

/** What a step does. @type {(step: Step) => Child[]} */
const sentence = (step) => [step.code && element("code.subject", step.code), step.code && " ", ...prose(step.says)];

/** The number of the line that a place starts on. @type {(listing: string) => (place: Place) => number} */
function lineFinder(listing) {
  const ends = [...listing.matchAll(/\n/g)].map((match) => match.index);
  return ([start]) => 1 + firstWhere(ends.length, (line) => ends[line] >= start);
}

/** The program, with line numbers. @param {string} listing */
function programPanel(listing) {
  let next = 0;
  const lines = listing.replace(/\n+$/, "").split("\n").map((text) => {
    next += text.length + 1;
    return { text, start: next - text.length - 1, shown: element("code", text) };
  });
  const [list, note, lineOf] = [scroller("ol.listing"), element("span.aside"), lineFinder(listing)];
  for (const { text, shown } of lines) list.append(element(/^\s*[%;]/.test(text) ? "li.comment" : "li", shown));
  list.style.setProperty("--digits", `${String(lines.length).length}ch`);
  /** @type {typeof lines} */
  let marked = [];
  let fitted = "";

  const fit = () => {
    const room = [list.offsetWidth, list.closest(".stepper")?.clientHeight].join();
    if (room === fitted) return;
    fitted = room;
    /** @type {(size: string, mayWrap: boolean) => boolean} */
    const fitsIn = (size, mayWrap) => {
      list.style.fontSize = size;
      const twoLines = 2 * parseFloat(getComputedStyle(list).fontSize);
      return list.scrollHeight <= list.clientHeight && (mayWrap || lines.every(({ shown }) => shown.offsetHeight < twoLines));
    };
    // If lines must wrap anyway, smaller type gains little.
    if (!TYPE_SIZES.slice(0, 4).some((size) => fitsIn(size, false))) TYPE_SIZES.slice(2).some((size) => fitsIn(size, true));
  };

  /**
   * Marks these places, each with a class, and no others. Where two overlap, the shorter one shows.
   * @type {(marks: [place: Place | null | undefined, kind: string][], aside?: string) => void}
   */
  const mark = (marks, aside = "") => {
    fit();
    note.textContent = aside;
    for (const { text, shown } of marked) shown.replaceChildren(text);
    const stretches = marks.flatMap(([place, kind]) => (place ? [{ from: place[0], to: place[1], kind }] : []));
    stretches.sort((one, other) => one.to - one.from - (other.to - other.from));
    marked = [...new Set(stretches.flatMap(({ from, to }) => lines.slice(lineOf([from, to]) - 1, lineOf([to - 1, to]))))];
    for (const { text, start, shown } of marked) {
      const indent = text.length - text.trimStart().length;
      const cuts = stretches.flatMap(({ from, to }) => [from, to].map((at) => Math.max(indent, Math.min(text.length, at - start))));
      const edges = [...new Set([0, ...cuts, text.length])].sort((one, other) => one - other);
      const pieces = edges.slice(1).map((end, index) => {
        const [at, piece] = [edges[index], text.slice(edges[index], end)];
        const over = at >= indent && stretches.find(({ from, to }) => from <= start + at && start + at < to);
        return over ? element(`mark.${over.kind}${over.from < start ? ".rest" : ""}`, piece) : piece;
      });
      shown.replaceChildren(...pieces);
    }
    const first = marked[0]?.shown.querySelector("mark");
    if (first) reveal(list, first);
  };
  return { root: panel("program", ["Program", note], list), mark, lineOf, isShort: lines.length <= SHORT_PROGRAM };
}

/** The transcript so far. @param {string[]} outputs What is printed at each position. */
function transcriptPanel(outputs) {
  const [whole, box] = [outputs.join(""), scroller("samp.output")];
  let length = 0;
  const ends = outputs.map((output) => (length += output.length));
  /** @type {(position: number) => void} */
  const show = (position) => {
    box.textContent = whole.slice(0, ends[position]).slice(-20000);
    box.scrollTop = box.scrollHeight;
  };
  return { root: panel("printed", "Transcript", box), show };
}

/** The forms that wait for a value, the innermost first. @param {Run} run */
function stackPanel({ frames, listing }) {
  const [list, note, lineOf] = [scroller("ol.frames"), element("span.aside"), lineFinder(listing)];
  /** @type {(step: Step, nameOf: (env: number) => string) => void} */
  const show = ({ stack, kind, thread }, nameOf) => {
    const rows = [];
    let id = kind === "end" ? null : (stack ?? null);
    for (; id !== null && rows.length < MOST_FRAMES; id = frames[id][3]) {
      const [work, place, env] = frames[id];
      const where = [place && `line ${lineOf(place)}`, env !== null && nameOf(env)].filter(Boolean).join(" · ");
      rows.push(element("li", element("code.work", code(work)), element("span.where", where)));
    }
    const end = id !== null ? `… ${counted(frames[id][4], "more frame")}` : rows.length ? "" : "Nothing waits for a value";
    note.textContent = thread === "main" ? "" : `of ${thread}`;
    list.replaceChildren(...rows, element("li.bottom", end));
  };
  return { root: panel("waiting", ["Stack", note], list), show };
}

/** The text of one rule at a time. @type {(rules: Rules, heading: string) => {root: HTMLElement, show: (name: ?string | undefined) => void}} */
function rulePanel(rules, heading) {
  const box = scroller("div.cited");
  /** @type {(name: ?string | undefined) => void} */
  const show = (name) => {
    if (!name || !Object.hasOwn(rules, name)) return box.replaceChildren();
    const { text, step } = rules[name];
    const paragraphs = text.trim().split(/\n\n+|\n(?=- )/).map((paragraph) => {
      const pieces = paragraph.split("`").map((piece, index) => (index % 2 ? piece : piece.replace(/\*+|\[|\]\([^)]*\)/g, "")));
      return element("p", prose(pieces));
    });
    box.replaceChildren(element("p", element("b", element("code", name))), ...paragraphs, element("p.formal", step));
  };
  return { root: panel("citation", heading, box), show };
}

/** What to say at the last position of a run that is cut. */
const CUT = "The trace is cut here, and the run goes on. --length shows more.";
