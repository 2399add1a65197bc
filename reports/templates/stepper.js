// The controls of a page that steps: buttons, keys, a slider, and the position in its address.

/** How long each step is shown while playing, in milliseconds. */
const PACE = 700;

/** @type {(id: string) => HTMLElement} */
const byId = (id) => document.getElementById(id);

/**
 * Starts the controls, and gives the function that goes to a position.
 * @param {object} page
 * @param {number} page.length How many positions there are.
 * @param {(position: number) => void} page.draw
 * @param {(position: number) => boolean} [page.isStop] Whether a step may end here.
 * @param {(position: number) => boolean} [page.isLandmark] Whether a leap ends here.
 * @returns {(position?: number) => void}
 */
function startStepper({ length, draw, isStop = () => true, isLandmark }) {
  const last = length - 1;
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  let position = 0;
  let player = 0;
  let addressTimer = 0;

  const go = (to = position) => {
    position = Math.max(0, Math.min(last, to));
    slider.value = String(position);
    byId("position").textContent = `${grouped(position + 1)} / ${grouped(length)}`;
    for (const id of ["first", "leap-back", "back"]) byId(id).ariaDisabled = String(position === 0);
    for (const id of ["last", "leap", "forward"]) byId(id).ariaDisabled = String(position === last);
    draw(position);
    // Browsers refuse a page that changes its address too often.
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => history.replaceState(null, "", `#${position + 1}`), 200);
  };

  /** @type {(direction: 1 | -1, isEnd: (position: number) => boolean) => void} */
  const move = (direction, isEnd) => {
    let to = position + direction;
    while (to > 0 && to < last && !isEnd(to)) to += direction;
    go(to);
  };

  /** @type {(isPlaying: boolean) => void} */
  const play = (isPlaying) => {
    clearInterval(player);
    player = isPlaying ? setInterval(() => (position < last ? move(1, isStop) : play(false)), PACE) : 0;
    byId("play").textContent = isPlaying ? "Pause" : "Play";
  };

  /** @type {[id: string, key: string, act: () => void][]} */
  const actions = [
    ["first", "Home", () => go(0)],
    ["back", "ArrowLeft", () => move(-1, isStop)],
    ["forward", "ArrowRight", () => move(1, isStop)],
    ["last", "End", () => go(last)],
    // A presenter's remote sends these two keys.
    ["leap-back", "PageUp", () => move(-1, isLandmark ?? isStop)],
    ["leap", "PageDown", () => move(1, isLandmark ?? isStop)],
    ["play", "p", () => play(!player)],
  ];
  for (const [id, , act] of actions) {
    byId(id).onclick = () => {
      if (id !== "play") play(false);
      act();
    };
  }
  addEventListener("keydown", (event) => {
    const key = event.key === "P" ? "p" : event.key;
    const action = actions.find((action) => action[1] === key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    byId(action[0]).click();
  });

  const goToAddress = () => go((parseInt(location.hash.slice(1)) || 1) - 1);
  byId("leap").hidden = byId("leap-back").hidden = !isLandmark;
  slider.max = String(last);
  slider.oninput = () => go(slider.valueAsNumber);
  addEventListener("hashchange", goToAddress);
  goToAddress();
  return go;
}

/** Shows the rule of this name, and no other. @type {(name: ?string | undefined) => void} */
function showRule(name) {
  for (const rule of document.querySelectorAll("[data-rule]")) rule.hidden = rule.dataset.rule !== name;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @returns {SVGElement}
 */
const shape = (tag, attributes) => withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
