// The two editors, with what konform says of their text as it is typed.

import { element } from "konform:reports";
import { Editor } from "./editor.js";
import { byId, withCode } from "./parts.js";
import { profileSyntax, programSyntax } from "./syntax.js";

/** @import {Inspection, Problem} from "./protocol" */

export class Workbench {
  /** What the text shows without a run. @type {Problem[]} */
  #inspected = [];
  /** What a run of this very text has shown. @type {Problem[]} */
  #found = [];

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    this.program = new Editor(byId("program"), "program", onEdit);
    this.profile = new Editor(byId("profile"), "profile", onEdit);
    this.profile.colourBy(profileSyntax);
  }

  /** @param {Inspection} inspection */
  showInspection({ family, keywords, problems }) {
    if (family) this.program.colourBy(programSyntax(family, keywords));
    this.#inspected = problems;
    this.#draw();
  }

  /** Lists a run's problems beside its result, in place of the inspection's. @param {Problem[]} problems */
  showFindings(problems) {
    if (problems.length === 0 && this.#found.length === 0) return;
    this.#found = problems;
    this.#inspected = [];
    this.#draw();
  }

  #draw() {
    const isFound = this.#found.length > 0;
    for (const editor of [this.program, this.profile]) editor.mark(isFound ? this.#found : this.#inspected);
    byId("findings").replaceChildren(...this.#found.map((it) => this.#item(it)));
    byId("problems").replaceChildren(...(isFound ? [] : this.#inspected.map((it) => this.#item(it))));
  }

  /** @param {Problem} problem */
  #item({ severity, message, help, place }) {
    const link =
      place && element("button.place", `${place.editor === "profile" ? "Profile, line" : "Line"} ${place.line}`);
    if (link) link.onclick = () => this[place.editor].focus(place);
    return element(
      severity === "error" ? "li.bad" : "li.warn",
      link,
      withCode(message),
      help && element("p", withCode(help)),
    );
  }
}
