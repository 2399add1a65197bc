// What the page and its workers say to one another. The Rust half is in ../src.

export interface Program {
  src: string;
  lang?: string;
  profile?: string;
  engine?: string;
  gc?: string;
  slice?: string;
  schedule?: string;
}

export interface Place {
  editor: "program" | "profile";
  line: number;
  from: number;
  to: number;
}

export interface Problem {
  severity: "error" | "warning";
  message: string;
  help?: string | null;
  place?: Place | null;
}

export type Family = "eopl" | "plcc" | "scheme" | "heap";

export interface Catalogue {
  languages: { name: string; family: Family; description: string }[];
  engines: string[];
  collectors: string[];
  topics: [topic: string, examples: string[]][];
}

export interface Inspection {
  problems: Problem[];
  lang: string | null;
  family: Family | null;
  named: string | null;
  isConcurrent: boolean;
  keywords: string[];
}

export interface Ending {
  problems: Problem[];
  limit: string | null;
  stats: Record<"allocated" | "live", Record<string, number>>;
  machine: { steps: number; collections: number };
}

export interface Mistake {
  name: string;
  topic: string;
  sentence: string;
  rule: string;
  shows: boolean;
}

export interface Comparison {
  right: string[];
  wrong: string[];
  parting: number | null;
}

/** Each request's fields, and its answer. */
export interface Requests {
  catalogue: [object, Catalogue];
  example: [{ name: string }, { src: string } & Record<"lang" | "profile" | "mistake", string | null>];
  inspect: [{ program: Program; words: string[] }, Inspection];
  run: [{ program: Program }, Ending];
  mistakes: [{ program: Program }, Mistake[]];
  compare: [{ program: Program; mistake: string }, Comparison];
  step: [{ program: Program; mistake?: string }, unknown];
  explore: [{ program: Program }, unknown];
}

/** What the WebAssembly module says. */
export type Reply = { printed: string } | { done: unknown } | { refused: Problem[] } | { panicked: string };

/** What a worker says: a reply as JSON, or that the module has returned or trapped. */
export type Message = { reply: string } | { bytesInUse: number } | { trapped: string };
