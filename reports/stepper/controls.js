// The buttons, keys and slider that move through a view.

/** How long each step is shown while playing, in milliseconds. */
const PACE = 900;

/**
 * @param {(position: number) => void} onMove
 * @param {EventTarget} keys
 * @param {AbortSignal} signal Ends the listening and the playing.
 */
function makeControls(onMove, keys, signal) {
  /** @type {Pick<View, "length" | "isLandmark">} */
  let view = { length: 1 };
  let position = 0;
  let player = 0;

  /** @type {Go} */
  const go = (to) => {
    position = Math.max(0, Math.min(view.length - 1, Math.floor(to) || 0));
    slider.value = String(position);
    counter.textContent = `${grouped(position + 1)} / ${grouped(view.length)}`;
    for (const it of [first, leapBack, back]) it.ariaDisabled = String(position === 0);
    for (const it of [forward, leap, last]) it.ariaDisabled = String(position === view.length - 1);
    onMove(position);
  };

  /** @type {(direction: 1 | -1) => void} */
  const leapBy = (direction) => {
    let to = position + direction;
    while (to > 0 && to < view.length - 1 && view.isLandmark?.(to) === false) to += direction;
    go(to);
  };

  /** @type {(isPlaying: boolean) => void} */
  const setPlaying = (isPlaying) => {
    clearInterval(player);
    player = isPlaying ? window.setInterval(() => (position < view.length - 1 ? go(position + 1) : setPlaying(false)), PACE) : 0;
    play.textContent = isPlaying ? "Pause" : "Play";
  };

  /** @type {Map<string, HTMLElement>} */
  const byKey = new Map();
  /** @type {(name: string, key: string, title: string, act: () => void, ...face: Child[]) => HTMLElement} */
  const control = (name, key, title, act, ...face) => {
    const made = withAttributes(element("button", face), { type: "button", "data-act": name, title, "aria-label": title });
    made.onclick = () => {
      if (made !== play) setPlaying(false);
      act();
    };
    byKey.set(key, made);
    return made;
  };
  /** @type {(d: string) => SVGElement} */
  const icon = (d) => shape("svg", { viewBox: "0 0 16 16" }, shape("path", { d }));

  const first = control("first", "Home", "First step (Home)", () => go(0), icon("M3 3v10M12 3 7 8l5 5"));
  // A presenter's remote sends Page Up and Page Down.
  const leapBack = control("leap-back", "PageUp", "Previous shared step (Page Up)", () => leapBy(-1), icon("M8 3 3 8l5 5M13 3 8 8l5 5"));
  const back = control("back", "ArrowLeft", "Back (←)", () => go(position - 1), icon("M10 3 5 8l5 5"), "Back");
  const forward = control("forward", "ArrowRight", "Step (→)", () => go(position + 1), "Step", icon("m6 3 5 5-5 5"));
  const leap = control("leap", "PageDown", "Next shared step (Page Down)", () => leapBy(1), icon("m3 3 5 5-5 5M8 3l5 5-5 5"));
  const last = control("last", "End", "Last step (End)", () => go(view.length), icon("M13 3v10M4 3l5 5-5 5"));
  const play = control("play", "p", "Play or pause (P)", () => setPlaying(!player), "Play");
  const slider = Object.assign(document.createElement("input"), { type: "range", min: "0", ariaLabel: "Position" });
  const counter = element("output.position");
  slider.oninput = () => go(slider.valueAsNumber);

  /** @param {Event} event */
  const onKey = (event) => {
    if (!(event instanceof KeyboardEvent) || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const target = event.composedPath()[0];
    const isTyped = target instanceof HTMLElement && (target.isContentEditable || target.matches("textarea, select, input:not([type=range], [type=checkbox])"));
    const pressed = byKey.get(event.key === "P" ? "p" : event.key);
    if (!pressed || isTyped || !pressed.parentElement?.checkVisibility()) return;
    event.preventDefault();
    pressed.click();
  };
  keys.addEventListener("keydown", onKey, { signal });
  signal.addEventListener("abort", () => setPlaying(false));

  return {
    parts: [element("div.buttons", first, leapBack, back, forward, leap, last, play), slider, counter],
    go,
    position: () => position,
    /** Starts on another view. @type {(shown: View, at: number) => void} */
    steer(shown, at) {
      view = shown;
      slider.max = String(view.length - 1);
      leap.hidden = leapBack.hidden = !view.isLandmark;
      setPlaying(false);
      go(at);
    },
  };
}
