// A CodeMirror editor for a program or a profile.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { colours } from "./syntax.js";

/** @import {Place, Problem} from "./protocol" */

/** Marks a change that the page made, and not the user. */
const loaded = Annotation.define();

/** konform drops byte-order marks, so one in the editor would shift every later place. @type {(text: string) => string} */
const withoutMarks = (text) => text.replaceAll("\ufeff", "");

export class Editor {
  #name;
  #syntax = new Compartment();
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {Place["editor"]} name
   * @param {() => void} onEdit
   */
  constructor(parent, name, onEdit) {
    this.#name = name;
    const extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      colours,
      this.#syntax.of([]),
      placeholder(`Type or paste a ${name}`),
      // The page runs the program on that key.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.clipboardInputFilter.of(withoutMarks),
      EditorView.contentAttributes.of({ "aria-label": `The ${name}` }),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((it) => it.docChanged && !it.annotation(loaded))) onEdit();
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  /** Half of a surrogate pair, which neither JSON nor an address can hold, is replaced. */
  get text() {
    return this.#view.state.doc.toString().replace(/\p{Surrogate}/gu, "\ufffd");
  }

  set text(text) {
    if (text === this.text) return;
    const changes = { from: 0, to: this.#view.state.doc.length, insert: withoutMarks(text) };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true, annotations: loaded.of(true) });
  }

  /** @param {import("@codemirror/state").Extension} syntax */
  colourBy(syntax) {
    this.#view.dispatch({ effects: this.#syntax.reconfigure(syntax) });
  }

  /** Underlines those of the problems that lie in this editor. @param {Problem[]} problems */
  mark(problems) {
    const marks = problems.flatMap(({ severity, message, help, place }) =>
      place?.editor === this.#name
        ? { severity, message: [message, help].join("\n").trim(), ...this.#within(place) }
        : [],
    );
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
  }

  /** Takes the focus, with this place selected. @param {Place} [place] */
  focus(place) {
    if (place) {
      const { from, to } = this.#within(place);
      this.#view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    }
    this.#view.focus();
  }

  /** The text may have shrunk since the place was worked out. @param {Place} place */
  #within({ from, to }) {
    const { length } = this.#view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
