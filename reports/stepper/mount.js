// The frame around a stepper's views: its controls, the choice of view, and the legend.

/**
 * Shows a run or a collection in `host`, in place of what that holds.
 * @param {HTMLElement} host
 * @param {StepperData} data
 * @param {MountOptions} [options]
 * @returns {Mounted}
 */
function mountStepper(host, data, options = {}) {
  if (data.kind === "program") {
    const own = { name: "", title: "Program", make: (/** @type {Go} */ go) => sourceView(data.run, go) };
    return mountViews(host, [own, ...engineOffers(data)], options);
  }
  /** @type {Offer["make"]} */
  const make = (go) => (data.kind === "mistaken" ? mistakeView(data, go) : collectionView(data));
  return mountViews(host, [{ name: "", title: "", make }], options);
}

/**
 * @param {HTMLElement} host
 * @param {Offer[]} offers
 * @param {MountOptions} options
 * @param {HTMLElement} [choice] What chooses among the views, if a row of buttons does not.
 * @returns {Mounted & {open: (name: string, position?: number) => void}}
 */
function mountViews(host, offers, { step = 1, view: wanted = "", onStep, keys }, choice) {
  const ending = new AbortController();
  const root = withAttributes(element("div.stepper"), { tabindex: -1 });
  const [stage, legend] = [element("div.stage"), withAttributes(element("div.notation"), { hidden: "" })];
  /** @type {Map<Offer, View>} */
  const made = new Map();
  /** @type {{offer: Offer, view: View} | undefined} */
  let shown;

  /** @type {(position: number) => void} */
  const onMove = (position) => {
    shown?.view.draw(position);
    onStep?.(position + 1, shown?.offer.name ?? "");
  };
  const controls = makeControls(onMove, keys ?? root, ending.signal);

  /** Without a position, it keeps the place in the run. @type {(name: string, position?: number) => void} */
  const open = (name, position) => {
    const offer = offers.find((it) => it.name === name) ?? offers[0];
    const view = made.get(offer) ?? offer.make(controls.go);
    const progress = shown?.view.progress?.(controls.position()) ?? 0;
    made.set(offer, view);
    shown = { offer, view };
    tabs.forEach((tab, index) => (tab.ariaPressed = String(offers[index] === offer)));
    stage.replaceChildren(view.root, legend);
    legend.replaceChildren(drawLegend(view.legend));
    controls.steer(view, position ?? firstWhere(view.length, (at) => (view.progress?.(at) ?? Infinity) >= progress));
  };

  const tabs = choice ? [] : offers.map(({ name, title }) => withAttributes(button(title, () => open(name)), { "data-view": name }));
  const explain = button("Legend", () => {
    legend.hidden = !legend.hidden;
    explain.ariaPressed = String(!legend.hidden);
  });
  const views = choice ?? (tabs.length > 1 && withAttributes(element("div.tabs", tabs), { role: "group", "aria-label": "Whose steps" }));
  withAttributes(explain, { "data-act": "legend", "aria-pressed": "false" });
  root.append(element("div.whole", element("nav.controls", controls.parts, views, explain), stage));
  host.replaceChildren(root);
  open(wanted, step - 1);

  let size = [root.clientWidth, root.clientHeight].join();
  const watcher = new ResizeObserver(() => {
    const before = size;
    size = [root.clientWidth, root.clientHeight].join();
    if (size !== before) requestAnimationFrame(() => shown?.view.draw(controls.position()));
  });
  watcher.observe(root);
  return {
    open,
    destroy() {
      ending.abort();
      watcher.disconnect();
      root.remove();
    },
  };
}

/**
 * The first number below `length` that passes a test which all later ones pass too, or else `length`.
 * @type {(length: number, passes: (index: number) => boolean) => number}
 */
function firstWhere(length, passes) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
