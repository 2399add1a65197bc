// A run, by the steps that its program says.

/** The panels that show one run at one step. @param {Run} run */
function runPanels(run) {
  const [stack, memory] = [stackPanel(run), memoryPanel(run)];
  const transcript = transcriptPanel(run.steps.map((step) => step.output ?? ""));
  const caption = withAttributes(element("p.caption"), { "aria-live": "polite" });
  const hasThreads = run.steps.some((step) => step.thread !== "main" || step.ready);
  /** @type {(position: number) => Step} */
  const show = (position) => {
    const step = run.steps[position];
    const isOwn = hasThreads && step.kind !== "start" && step.kind !== "end";
    const cut = run.cut && position === run.steps.length - 1 && element("span.badge.warn", CUT);
    caption.replaceChildren(element("span", isOwn && element("b.thread", step.thread), sentence(step), " ", cut));
    caption.dataset.kind = step.kind;
    stack.show(step, (env) => memory.nameOf(env, position));
    transcript.show(position);
    memory.show(position);
    return step;
  };
  return { caption, stack: stack.root, memory: memory.root, transcript: transcript.root, hasThreads, show };
}

/** @type {(run: Run, go: Go) => View} */
function sourceView(run, go) {
  const [program, panels] = [programPanel(run.listing), runPanels(run)];
  const threads = panels.hasThreads && threadsPanel(run, program.lineOf, go);
  const turns = threads && threads.root;
  const columns = program.isShort
    ? inColumns("halves", [[program.root, element("div.under", panels.stack, turns)], [panels.memory, panels.transcript]])
    : inColumns("thirds", [[program.root], [turns, panels.stack, panels.transcript], [panels.memory]]);
  return {
    root: element("div.view", panels.caption, columns),
    length: run.steps.length,
    legend: SOURCE_LEGEND,
    progress: (position) => run.steps[position].milestones,
    draw(position) {
      const stuck = threads ? threads.show(position) : [];
      const { place, kind } = panels.show(position);
      program.mark([[place, kind === "error" ? "wrong" : "now"], ...stuck.map((at) => /** @type {[Place, string]} */ ([at, "stuck"]))]);
    },
  };
}
