// The menu of mistakes, and the transcript that one gives beside the right one.

import { element } from "konform:reports";
import { byId, field, group, withCode } from "./parts.js";

/** @import {Job} from "./main.js" */

/** @type {(job: Job) => Promise<void>} */
export async function showMistake({ runner, program, state, update }) {
  byId("comparison").hidden = true;
  const mistakes = await runner.ask("mistakes", { program });
  /** @type {(shows: boolean) => HTMLOptionElement[]} */
  const options = (shows) => mistakes.filter((it) => it.shows === shows).map((it) => new Option(it.name));
  byId("mistake").replaceChildren(
    ...group("These change the transcript", options(true)),
    ...group("Others", options(false)),
  );
  const name = state.mistake ?? (mistakes.find((it) => it.shows) ?? mistakes.at(0))?.name ?? "dynamic-scope";
  field("mistake").value = name;
  update({ mistake: name });

  const { right, wrong, parting } = await runner.ask("compare", { program, mistake: name });
  const { sentence = "", rule = "" } = mistakes.find((it) => it.name === name) ?? {};
  byId("sentence").replaceChildren(...withCode(`${sentence} This breaks the rule \`${rule}\`.`));
  byId("verdict").textContent =
    parting === null
      ? "This program's transcript does not show the mistake."
      : `The transcripts part at line ${parting + 1}.`;
  const canPart = program.lang !== "heap";
  byId("part").textContent = canPart ? "Go to the step where the runs part" : "Step through the right collection";
  byId("right").replaceChildren(...marked(right, parting, "good"));
  byId("wrong").replaceChildren(...marked(wrong, parting, "bad"));
  byId("comparison").hidden = false;
  for (const mark of byId("comparison").querySelectorAll("mark")) {
    mark.parentElement?.scrollTo(0, mark.offsetTop - 3 * mark.offsetHeight);
  }
}

/** The lines, with the one at `parting` marked. @type {(lines: string[], parting: number | null, colour: string) => (Node | string)[]} */
function marked(lines, parting, colour) {
  /** @type {(from: number, to?: number) => string} */
  const text = (from, to) =>
    lines
      .slice(from, to)
      .map((line) => `${line}\n`)
      .join("");
  if (parting === null) return [text(0)];
  return [
    text(0, parting),
    element(`mark.${colour}`, text(parting, parting + 1) || "(nothing more)"),
    text(parting + 1),
  ];
}
