// How the editor colours each kind of text. What a program means is for konform alone to say.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { tags } from "@lezer/highlight";

/** @import {Family} from "./protocol" */

/** A word of each family. In PLCC, `x-(` is a name and then an operator. */
const WORDS = { eopl: /\p{L}[\p{L}\p{N}_?!/-]*(\*(?!\())?/u, plcc: /\p{L}[\p{L}\p{N}_]*\??/u };

/** The words of a text, any of which a profile may have made a keyword. @type {(text: string) => string[]} */
export const wordsIn = (text) => [
  ...new Set(Object.values(WORDS).flatMap((word) => text.match(new RegExp(word, "gu")) ?? [])),
];

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: [tags.keyword, tags.standard(tags.variableName), tags.propertyName], class: "keyword" },
    { tag: [tags.number, tags.atom, tags.string], class: "literal" },
    { tag: tags.comment, class: "comment" },
  ]),
);

export const profileSyntax = StreamLanguage.define(toml);

const schemeSyntax = StreamLanguage.define({ ...scheme, tokenTable: { symbol: tags.atom } });

/** @type {(family: Family, keywords: string[]) => import("@codemirror/state").Extension} */
export function programSyntax(family, keywords) {
  if (family === "scheme") return schemeSyntax;
  const known = new Set(keywords);
  const word = new RegExp(`^${WORDS[family === "plcc" ? "plcc" : "eopl"].source}`, "u");
  return StreamLanguage.define({
    languageData: { commentTokens: { line: "%" } },
    token(stream) {
      if (stream.match(/^%.*/)) return "comment";
      if (stream.match(/^"(\\.|[^"\\])*"/)) return "string";
      if (stream.match(/^-?\d+/)) return "number";
      if (stream.match(word)) return known.has(stream.current()) ? "keyword" : null;
      stream.next();
      return null;
    },
  });
}
