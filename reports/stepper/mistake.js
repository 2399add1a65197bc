// A run that makes a mistake, beside the right one.

/** What each mistake is, and why any is not made. @type {(asked: Asked) => HTMLElement} */
function describeMistakes({ mistakes, warnings }) {
  const named = mistakes.map(({ name, sentence }) => element("p", element("b", element("code", name)), " ", prose(sentence.split("`"))));
  return element("div.described", named, warnings.map((warning) => element("p.warn", prose(warning.split("`")))));
}

/** @type {(data: MistakenData, go: Go) => View} */
function mistakeView(data, go) {
  const { right, wrong, parting } = data;
  const parts = parting ? Math.max(...parting) : Infinity;
  const sides = [right, wrong].map((run, side) => {
    const [panels, verdict] = [runPanels(run), side ? "wrong" : "right"];
    const heading = element(`p.verdict.${side ? "bad" : "good"}`, side ? "With the mistake" : "The right run");
    const root = element(`div.column.side.${verdict}`, heading, panels.caption, panels.memory, element("div.beneath", panels.stack, panels.transcript));
    // The run that takes fewer steps to the parting starts later.
    return { run, panels, verdict, root, delay: parting ? parts - parting[side] : 0 };
  });
  const [program, note] = [programPanel(right.listing), element("p.faint")];
  const jump = !!parting && withAttributes(button("Where they part", () => go(parts)), { "data-act": "part" });
  const about = panel("mistaken", "The mistake", describeMistakes(data), element("div.parting", jump, note));
  const root = element("div.view", element("div.columns.compared", element("div.column", about, program.root), sides.map((side) => side.root)));
  const length = Math.max(...sides.map(({ run, delay }) => run.steps.length + delay));

  /** @type {(position: number) => void} */
  const draw = (position) => {
    const [good, bad] = sides.map(({ run, panels, delay }) => panels.show(Math.max(0, Math.min(run.steps.length - 1, position - delay))).place);
    const same = right.cut || wrong.cut ? "They take the same steps, as far as the trace goes." : "They take the same steps: this program does not show the mistake.";
    note.textContent = !parting ? same : position < parts ? "They agree so far." : position === parts ? "They part at this step." : `They parted at step ${grouped(parts + 1)}.`;
    root.classList.toggle("parted", position >= parts);
    const isApart = position >= parts && right.listing === wrong.listing && String(good) !== String(bad);
    program.mark(isApart ? [[good, "right"], [bad, "wrong"]] : [[good, "now"]]);
  };
  return { root, length, legend: SOURCE_LEGEND, draw };
}
