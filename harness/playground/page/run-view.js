// A run's transcript as it grows, and then its figures.

import { counted, element } from "konform:reports";
import { byId, withCode } from "./parts.js";
import { Overflow } from "./runner.js";

/** @import {Job} from "./main.js" */

/** Past this many characters, a transcript goes in blocks that are laid out only when in sight. */
const PLAIN_CHARACTERS = 30_000;

/** As many whole lines as make a block, or a part of a very long one. */
const BLOCK = /(?:[^\n]{0,400}\n){1,200}|[^\n]{1,20000}\n?/gu;

/** @type {(job: Job) => Promise<void>} */
export async function showRun({ runner, program, report }) {
  const transcript = byId("transcript");
  for (const id of ["transcript", "limit", "figures"]) byId(id).replaceChildren();
  let length = 0;
  /** @type {(text: string) => void} */
  const print = (text) => {
    length += text.length;
    if (length <= PLAIN_CHARACTERS) transcript.append(text);
    else appendBlocks(transcript, text);
  };
  const { problems, limit, stats, machine } = await runner.ask("run", { program }, print).catch((error) => {
    // That is what a run gives past any limit on nesting.
    if (error instanceof Overflow) print("=> error syntax\n");
    throw error;
  });
  report(problems);
  byId("limit").append(...(limit ? withCode(limit) : []));
  if (machine.steps === 0) return;
  const made = Object.entries(stats.allocated).filter(([, count]) => count > 0);
  const objects = made.map(
    ([kind, count]) =>
      `${counted(count, kind.replace(/((?<=x)e)?s$/, ""))} made, ${stats.live[kind].toLocaleString("en-US")} live`,
  );
  const collections = machine.collections > 0 ? [counted(machine.collections, "collection")] : [];
  byId("figures").textContent = [counted(machine.steps, "machine step"), ...collections, ...objects].join(" · ");
}

/** @type {(transcript: HTMLElement, text: string) => void} */
function appendBlocks(transcript, text) {
  // A block would break a line that the last piece left open, so that line moves into it.
  const last = transcript.lastChild;
  const isOpen = last && !last.textContent?.endsWith("\n");
  if (isOpen) last.remove();
  for (const [block] of ((isOpen ? last.textContent : "") + text).matchAll(BLOCK)) {
    const made = element("span.block", block);
    made.style.containIntrinsicBlockSize = `auto ${block.split("\n").length}lh`;
    transcript.append(made);
  }
}
