// What a case opens to.

/** @type {(shown: Case) => HTMLElement} */
function caseDetails(shown) {
  const badges = [
    shown.language && element("span.badge", shown.language),
    shown.borrowed_from && element("span.badge", `borrowed from ${shown.borrowed_from}`),
    ...shown.tags.map((tag) => element("span.badge", `#${tag}`)),
  ];
  const ownRules = (shown.form_rules ?? []).map(({ form, sentence }) =>
    element("blockquote.rule", element("p", element("b", element("code", form))), element("p", sentence)),
  );
  const rules = [...shown.rules.map(quotedRule), ...ownRules];
  return element(
    "div.details",
    element("p.badges", badges),
    shown.problems.map((problem) => ("rows" in problem ? sideBySide(problem) : listing(problem.text, ".account"))),
    element(
      "div.columns",
      shown.source && element("div", element("h3", "Program"), program(shown.source)),
      rules.length > 0 && element("div", element("h3", "Rules"), rules),
    ),
    shown.outcomes.map(outcomeDetails),
  );
}

/** @type {(text: Child | Child[], classes?: string) => HTMLElement} */
const listing = (text, classes = "") => withAttributes(element(`pre${classes}`, text), { tabindex: 0 });

/** With line numbers, since messages give them. @type {(source: string) => HTMLElement} */
function program(source) {
  const line = (/** @type {string} */ text) => element(/^\s*[%;]/.test(text) ? "span.faint" : "span", `${text}\n`);
  return listing(source.split("\n").map(line), ".program");
}

/** The text of each rule stands once in the page, under "Rules". @type {(name: string) => Node} */
function quotedRule(name) {
  const quote = document.querySelector(`[data-rule="${CSS.escape(name)}"] .rule`);
  return quote?.cloneNode(true) ?? element("p.faint", element("code", name), " is not in the specification.");
}

/** @type {(comparison: Comparison) => HTMLElement} */
function sideBySide({ left, right, rows }) {
  const body = element("tbody");
  /** @type {Record<string, string[]>} */
  const changed = { missing: [], extra: [] };
  const pairUp = () => {
    while (changed.missing.length + changed.extra.length > 0) {
      const [old, fresh] = [changed.missing.shift(), changed.extra.shift()];
      body.append(element("tr", changedLine("del", old, fresh), changedLine("ins", fresh, old)));
    }
  };
  for (const { kind, text } of rows) {
    if (kind in changed) {
      changed[kind].push(text);
      continue;
    }
    pairUp();
    const cells = kind === "same" ? [element("td", text), element("td", text)] : withAttributes(element("td.faint", text), { colspan: 2 });
    body.append(element("tr", cells));
  }
  pairUp();
  return element("table.sides", element("thead", element("tr", element("th", left), element("th", right))), body);
}

/**
 * A line that only one side has, marked where it differs from the line opposite.
 * @type {(tag: "del" | "ins", line: string | undefined, opposite: string | undefined) => HTMLElement}
 */
function changedLine(tag, line, opposite) {
  if (line === undefined) return element("td.absent");
  const [own, other] = [[...line], [...(opposite ?? "")]];
  const shortest = Math.min(own.length, other.length);
  let [before, after] = [0, 0];
  while (before < shortest && own[before] === other[before]) before++;
  while (before + after < shortest && own.at(-1 - after) === other.at(-1 - after)) after++;
  const [start, middle, end] = [own.slice(0, before), own.slice(before, own.length - after), own.slice(own.length - after)].map((part) => part.join(""));
  return element(`td.${tag}`, element(tag, start, middle && element("mark", middle), end));
}

/** @type {(outcome: Outcome) => HTMLElement} */
function outcomeDetails({ who, sound, transcript, errors = [], stderr, counts, runs, reproduce }) {
  /** @type {(error: Message) => HTMLElement} */
  const message = ({ message, help, line, column }) =>
    element("p.message", line && element("b", `${line}:${column} `), codeSpans(message), help && element("span.faint", codeSpans(` (${help})`)));
  return element(
    "section.outcome",
    element("h3", "Transcript of ", who, " ", !sound && element("span.badge.bad", "wrong")),
    transcript ? listing(transcript) : element("p.faint", "Nothing was printed."),
    errors.map(message),
    stderr && [element("h3", "Standard error"), listing(stderr)],
    reproduce && command(reproduce),
    element("div.columns.costs", counts && countsTable(counts), runs.some(isMeasured) && figuresTable(runs)),
  );
}

/** @type {(sentence: string) => Child[]} */
const codeSpans = (sentence) => sentence.split("`").map((part, at) => (at % 2 === 1 ? element("code", part) : part));

/** @type {(text: string) => HTMLElement} */
function command(text) {
  const [code, copy] = [element("code", text), element("button", "Copy")];
  copy.addEventListener("click", async () => {
    // Where the clipboard is closed to the page, the selection is still there to copy.
    getSelection().selectAllChildren(code);
    copy.textContent = await navigator.clipboard?.writeText(text).then(() => "Copied", () => null) ?? "Selected";
  });
  return element("p.command", code, copy);
}

/** @type {(counts: [number[], number[]]) => HTMLElement} */
function countsTable([allocated, live]) {
  const rows = report.objects.map((name, at) => /** @type {[string, number[]]} */ ([name, [allocated[at], live[at]]]));
  const made = rows.filter(([, numbers]) => numbers.some(Boolean));
  return made.length > 0 ? numbersTable(["Objects", "Allocated", "Live"], made) : element("p.faint", "The program made no objects.");
}

/** @type {(runs: Run[]) => HTMLElement} */
function figuresTable(runs) {
  /** @type {(configuration: Configuration) => string} */
  const name = ({ engine, gc, stress }) => `${engine}/${gc}${stress ? "+stress" : ""}`;
  const rows = runs.map(([at, figures]) => [name(report.configurations[at]), figures]);
  return numbersTable(["Machine", ...report.figures.map(heading)], rows);
}

/** @type {(headings: string[], rows: [string, number[]][]) => HTMLElement} */
function numbersTable([first, ...others], rows) {
  const head = element("tr", element("th", first), others.map((text) => element("th.number", text)));
  const body = rows.map(([name, numbers]) => element("tr", element("th", name), numbers.map((it) => element("td.number", grouped(it)))));
  return element("div.scroll", element("table", element("thead", head), element("tbody", body)));
}
