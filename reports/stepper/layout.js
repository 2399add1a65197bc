// Places boxes and draws the arrows between them: environments in a column, and to their right what they hold.

/** The room between boxes, in pixels: across, down, and left of the environments. */
const GAP = { x: 34, y: 18, margin: 26 };

/** How far a picture shrinks before it scrolls instead. */
const LEAST_ZOOM = 0.7;

/** @type {(tip: Point, angle: number) => SVGElement} */
const arrowhead = ({ x, y }, angle) => shape("path", { d: "M1 0-8 4v-8Z", transform: `translate(${x} ${y}) rotate(${angle})` });

/** A curve with a head at its end. @type {(kind: string, from: Point, bend: Point, lastBend: Point, to: Point) => SVGElement} */
function arrow(kind, from, bend, lastBend, to) {
  const angle = (Math.atan2(to.y - lastBend.y, to.x - lastBend.x) * 180) / Math.PI;
  const line = shape("path", { class: "shaft", d: `M${from.x} ${from.y}C${bend.x} ${bend.y} ${lastBend.x} ${lastBend.y} ${to.x} ${to.y}` });
  return shape("g", { class: `arrow ${kind}` }, line, arrowhead(to, angle));
}

/** An arrow to the nearest side of a box. @type {(kind: string, from: Point, box: Rectangle) => SVGElement} */
function arrowTo(kind, from, { x, y, width, height }) {
  const isBeside = from.x < x - 8 || from.x > x + width + 8;
  if (isBeside) {
    const side = from.x < x ? -1 : 1;
    const to = { x: side < 0 ? x : x + width, y: Math.max(y + Math.min(12, height / 2), Math.min(from.y, y + height - Math.min(12, height / 2))) };
    const reach = Math.max(18, Math.abs(to.x - from.x) / 2);
    return arrow(kind, from, { x: from.x - side * reach, y: from.y }, { x: to.x + side * reach, y: to.y }, to);
  }
  const side = from.y < y + height ? -1 : 1;
  const isOwn = from.y > y && side < 0;
  const to = { x: isOwn ? x + 8 : Math.max(x + 10, Math.min(from.x, x + width - 10)), y: side < 0 ? y : y + height };
  const reach = isOwn ? 34 : Math.abs(to.y - from.y) / 2;
  return arrow(kind, from, { x: from.x, y: from.y + (isOwn ? -reach - 10 : -side * reach) }, { x: to.x, y: to.y + side * reach }, to);
}

/**
 * An arrow from a field of one box to another, which goes round by the gaps if boxes are in its way.
 * @type {(kind: string, from: Point, own: Rectangle, target: Rectangle, all: Rectangle[], lanes: {taken: number}) => SVGElement}
 */
function routedArrow(kind, from, own, target, all, lanes) {
  const end = { x: Math.max(target.x, Math.min(from.x, target.x + target.width)), y: target.y + Math.min(12, target.height / 2) };
  const way = [1, 2, 3, 4, 5, 6, 7].map((eighth) => ({ x: from.x + ((end.x - from.x) * eighth) / 8, y: from.y + ((end.y - from.y) * eighth) / 8 }));
  const isInTheWay = (/** @type {Rectangle} */ box) => box.x !== own.x && box !== target && way.some(({ x, y }) => box.x < x && x < box.x + box.width && box.y < y && y < box.y + box.height);
  const isBehind = target.x + target.width < from.x - 8;
  if (own === target || !(isBehind || all.some(isInTheWay))) return arrowTo(kind, from, target);
  const side = from.y < target.y ? -1 : 1;
  const to = { x: target.x + Math.min(16, target.width / 3), y: side < 0 ? target.y : target.y + target.height };
  const turn = lanes.taken++;
  const [lane, level] = [own.x + own.width + 8 + (turn % 4) * 6, to.y + side * (GAP.y - 8 + (turn % 2) * 5)];
  const line = shape("path", { class: "shaft", d: `M${from.x} ${from.y}H${lane}V${level}H${to.x}V${to.y}` });
  return shape("g", { class: `arrow ${kind}` }, line, arrowhead(to, -90 * side));
}

/** Puts the boxes on `board`, in place of what it holds. @type {(board: HTMLElement, boxes: Map<number, Box>) => void} */
function arrange(board, boxes) {
  const sheet = element("div.sheet", [...boxes.values()].map((box) => box.root));
  const scrolled = board.scrollTop;
  const shrunk = element("div.shrunk", sheet);
  board.replaceChildren(shrunk);
  const room = { width: board.clientWidth, height: board.clientHeight };
  const measured = new Map(
    [...boxes].map(([id, box]) => {
      const own = box.root.getBoundingClientRect();
      const links = box.links.map(({ slot, target }) => {
        const { left, top, width, height } = slot.getBoundingClientRect();
        const isLast = !slot.parentElement?.nextElementSibling;
        return { target, isLast, isNew: slot.matches(".changed"), x: left + width / 2 - own.left, y: top + height / 2 - own.top };
      });
      return [id, { ...box, links, width: Math.ceil(own.width), height: own.height }];
    }),
  );
  const scopes = [...measured].filter(([, box]) => box.isScope);
  const scopeWidth = Math.max(0, ...scopes.map(([, box]) => box.width));
  const left = scopes.length ? GAP.margin + scopeWidth + GAP.x + 16 : GAP.y;
  /** @type {Map<number, Rectangle>} */
  const places = new Map();

  /** Places an object at or below a point, and then what it holds. @type {(id: number, x: number, middle: number) => void} */
  const place = (id, x, middle) => {
    const box = measured.get(id);
    if (!box || box.isScope || places.has(id)) return;
    const { width, height } = box;
    if (x > left && x + width > room.width - GAP.y) [x, middle] = [left, middle + height + 2 * GAP.y];
    let y = Math.max(GAP.y, middle - Math.min(height / 2, 24));
    const others = [...places.values()].filter((it) => it.x < x + width + GAP.y && x < it.x + it.width + GAP.y).sort((one, other) => one.y - other.y);
    for (const other of others) if (other.y < y + height + GAP.y && y < other.y + other.height + GAP.y) y = other.y + other.height + GAP.y;
    places.set(id, { x, y, width, height });
    // A list runs to the right, and its elements hang below it.
    const hasInnerList = box.isPair && measured.get(box.links[0]?.target)?.isPair;
    for (const link of hasInnerList ? box.links.toReversed() : box.links) {
      if (box.isPair && !link.isLast) place(link.target, x, y + height + 3 * GAP.y);
      else place(link.target, x + width + (box.isPair ? GAP.x * 0.7 : GAP.x), y + (box.isPair ? height / 2 : link.y));
    }
  };

  let y = GAP.y;
  for (const [id, { height }] of scopes) {
    places.set(id, { x: GAP.margin, y, width: scopeWidth, height });
    y += height + 1.2 * GAP.y;
  }
  for (const [id, { links }] of scopes) for (const link of links) place(link.target, left, (places.get(id)?.y ?? 0) + link.y);
  const held = new Set([...measured.values()].flatMap(({ links }) => links.map((link) => link.target)));
  for (const id of [...measured.keys()].sort((one, other) => Number(held.has(one)) - Number(held.has(other)))) place(id, left, 0);

  const lanes = { taken: 0 };
  const arrows = [...measured].flatMap(([id, box]) => {
    const at = /** @type {Rectangle} */ (places.get(id));
    Object.assign(box.root.style, { left: `${at.x}px`, top: `${at.y}px`, width: `${at.width}px` });
    const pointers = box.links.flatMap((link) => {
      const [target, from] = [places.get(link.target), { x: at.x + link.x + at.width - box.width, y: at.y + link.y }];
      return target ? [routedArrow(link.isNew ? "changed" : "holds", from, at, target, [...places.values()], lanes)] : [];
    });
    const outer = places.get(box.outer ?? -1);
    if (outer) pointers.push(box.isScope ? extension(at, outer) : arrowTo("closes", { x: at.x, y: at.y + at.height - 8 }, outer));
    return pointers;
  });
  const [width, height] = [Math.max(...[...places.values()].map((it) => it.x + it.width)) + GAP.y, Math.max(...[...places.values()].map((it) => it.y + it.height)) + GAP.y];
  sheet.append(shape("svg", { class: "arrows", "aria-hidden": "true" }, ...arrows));
  const zoom = Math.max(LEAST_ZOOM, Math.min(1, room.width / width, room.height / height));
  Object.assign(sheet.style, { width: `${width}px`, height: `${height}px`, scale: String(zoom) });
  Object.assign(shrunk.style, { width: `${Math.floor(width * zoom)}px`, height: `${Math.floor(height * zoom)}px` });
  board.scrollTop = scrolled;
}

/** The arrow from an environment to the one that it extends. @type {(inner: Rectangle, outer: Rectangle) => SVGElement} */
function extension(inner, outer) {
  const between = inner.y - outer.y - outer.height;
  if (between > 0 && between < 2 * GAP.y) return arrowTo("extends", { x: inner.x + 22, y: inner.y }, outer);
  const [from, to] = [{ x: inner.x, y: inner.y + 12 }, { x: outer.x, y: outer.y + outer.height - 12 }];
  return arrow("extends", from, { x: from.x - GAP.margin, y: from.y }, { x: to.x - GAP.margin, y: to.y }, to);
}
