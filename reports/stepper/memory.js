// Environments and objects as boxes, and what they hold as arrows.

/** The most objects that are drawn, nearest first. The recorder keeps more than these up to date. */
const MOST_BOXES = 40;

/** The most pairs of a list that are drawn, from where a variable or another object points into it. */
const MOST_PAIRS = 8;

/** How many frames, from the top, have their variables drawn. */
const FRAMES_DRAWN = 8;

/** @type {(thing: Thing) => boolean} */
const isScope = ({ kind }) => kind === "environment" || kind === "globals";

/** Each object as it was at any step. @type {(run: Run) => (id: number, position: number) => Thing | undefined} */
function historyOf({ steps }) {
  /** @type {Map<number, [position: number, thing: Thing][]>} */
  const versions = new Map();
  steps.forEach(({ changes = [] }, position) => {
    for (const [id, thing] of changes) (versions.get(id) ?? versions.set(id, []).get(id))?.push([position, thing]);
  });
  return (id, position) => {
    const all = versions.get(id) ?? [];
    return all[firstWhere(all.length, (index) => all[index][0] > position) - 1]?.[1];
  };
}

/** The objects that `roots` lead to. @type {(roots: (?number | undefined)[], look: (id: number) => Thing | undefined) => Map<number, Thing>} */
function reachable(roots, look) {
  const [found, queue] = [new Map(), roots.filter((id) => typeof id === "number").map((id) => ({ id, pairs: 0 }))];
  for (const { id, pairs } of queue) {
    const thing = found.size < MOST_BOXES && !found.has(id) && look(id);
    if (!thing || (thing.kind === "cons" && pairs === MOST_PAIRS)) continue;
    found.set(id, thing);
    const parts = [...(thing.fields ?? []).map(([, held]) => held), thing.outer].filter((held) => typeof held === "number");
    queue.push(...parts.map((part) => ({ id: part, pairs: thing.kind === "cons" ? pairs + 1 : 0 })));
  }
  return found;
}

/** @type {(thing: Thing) => string} */
const titleOf = ({ kind, label }) => (kind === "globals" ? "top level" : label.replace("environment#", "env "));

/** What a box says besides its fields. @type {(thing: Thing, frames: Waiting[]) => Child[]} */
function remarksOn({ kind, code: text, stack, lock }, frames) {
  if (lock) return [element("p", lock.holder ? `held by ${lock.holder}` : "open"), lock.waiters.length > 0 && element("p.lost", `waiting: ${lock.waiters.join(", ")}`)];
  if (kind !== "continuation") return [text && element("p", element("code", text))];
  const rows = [];
  let id = stack ?? null;
  for (; id !== null && rows.length < 3; id = frames[id][3]) rows.push(element("p", element("code", code(frames[id][0]))));
  return [...rows, id !== null ? element("p", `… ${counted(frames[id][4], "more frame")}`) : !rows.length && element("p", "an empty stack")];
}

/** @param {Run} run */
function memoryPanel(run) {
  const [thingAt, board] = [historyOf(run), scroller("div.board")];
  const globals = run.steps.flatMap((step) => step.changes ?? []).find(([, thing]) => thing.kind === "globals")?.[0];

  /** The nearest environment that has a variable. @type {(id: ?number | undefined, position: number) => number | undefined} */
  const inhabited = (id, position) => {
    while (typeof id === "number" && !thingAt(id, position)?.fields) id = thingAt(id, position)?.outer;
    return id ?? undefined;
  };

  /** @type {(env: number, position: number) => string} */
  const nameOf = (env, position) => {
    const thing = thingAt(inhabited(env, position) ?? -1, position);
    return thing ? titleOf(thing) : "";
  };

  let drawn = "";

  /** @type {(position: number) => void} */
  const show = (position) => {
    const wanted = [position, board.offsetWidth, board.offsetHeight].join();
    if (wanted === drawn) return;
    drawn = wanted;
    const { env, result, field, stack, waits = [], kind } = run.steps[position];
    /** @type {(?number | undefined)[]} */
    const roots = [env, result, globals];
    for (let id = stack ?? null, count = 0; id !== null && count < FRAMES_DRAWN; id = run.frames[id][3], count++) roots.push(run.frames[id][2]);
    const things = reachable([...roots, ...waits.map((wait) => wait.mutex)], (id) => thingAt(id, position));
    const pointers = [...things.values()].flatMap(({ fields = [] }) => fields.map(([, held]) => held));
    // A variable's cell is worth a box only if it has a second name.
    const isInline = (/** @type {Held} */ held) => things.get(Number(held))?.kind === "cell" && typeof held === "number" && pointers.indexOf(held) === pointers.lastIndexOf(held);
    /** @type {(held: Held | undefined, at: number) => Held | undefined} */
    const through = (held, at) => (typeof held === "number" && isInline(held) ? (thingAt(held, at)?.fields?.[0][1] ?? held) : held);
    const inScope = new Set([globals]);
    for (let id = env; id !== undefined && things.has(id) && !inScope.has(id); id = things.get(id)?.outer) inScope.add(id);

    /** @type {Map<number, Box>} */
    const boxes = new Map();
    for (const [id, thing] of [...things].sort(([one, a], [other, b]) => Number(b.kind === "globals") - Number(a.kind === "globals") || one - other)) {
      if (isInline(id) || (isScope(thing) && !thing.fields)) continue;
      const before = thingAt(id, position - 1);
      /** @type {Box["links"]} */
      const links = [];
      const fields = (thing.fields ?? []).map(([name, own], index) => {
        const [held, old] = [through(own, position), through(before?.fields?.[index]?.[1], position - 1)];
        const slot = element("span.slot", typeof held === "string" ? held : things.has(held ?? -1) ? element("i.dot") : "…");
        // A variable that has only just moved into its cell is no news.
        const hasChanged = !!before && old !== held && (kind === "write" || typeof own !== "number" || things.get(own)?.kind !== "cell" || old === undefined);
        const isUsed = (own === result && isInline(own)) || (id === result && index === field);
        slot.classList.toggle("changed", hasChanged || (isUsed && kind === "write"));
        slot.classList.toggle("read", isUsed && kind === "read");
        if (typeof held === "number" && things.has(held)) links.push({ slot, target: held });
        return element("div.field", name && element("span.name", name), slot);
      });
      const title = thing.kind !== "cons" && element("h3", titleOf(thing));
      const root = withAttributes(element(`div.box.${thing.kind}`, title, remarksOn(thing, run.frames), fields.length > 0 && element("div.fields", fields)), { "data-label": titleOf(thing) });
      root.classList.toggle("in-scope", inScope.has(id));
      root.classList.toggle("new", !before);
      boxes.set(id, { root, links, isScope: isScope(thing), isPair: thing.kind === "cons", outer: inhabited(thing.outer, position) });
    }
    if (!boxes.size) return board.replaceChildren(element("p.nothing", "No variables yet"));
    arrange(board, boxes);
    const focus = board.querySelector(".changed") ?? boxes.get(inhabited(env, position) ?? -1)?.root;
    if (focus) reveal(board, focus);
  };
  return { root: panel("memory", "Variables and objects", board), show, nameOf };
}
