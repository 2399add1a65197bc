// The data that `reports/src/stepper/` makes, and the shapes that the scripts here share.

/** A stretch of a listing, as JavaScript counts. */
type Place = [start: number, end: number];

/** An object's number, or the text of a value that has no identity. */
type Held = number | string;

interface Thing {
  kind: "globals" | "environment" | "cell" | "ref" | "pair" | "cons" | "closure" | "thunk" | "continuation" | "mutex" | "vector" | "record";
  label: string;
  code?: string;
  fields?: [name: string, value: Held][];
  outer?: number;
  stack?: number;
  lock?: { holder: string | null; waiters: string[] };
}

interface Wait {
  thread: string;
  mutex: number;
  label: string;
  holder: string | null;
}

/** One thing that the program says to do, and how matters stand after it. */
interface Step {
  kind: "start" | "compute" | "read" | "write" | "print" | "bind" | "call" | "branch" | "jump" | "thread" | "answer" | "error" | "end";
  place?: Place;
  code?: string;
  /** Prose and code by turns. */
  says: string[];
  thread: string;
  ready?: string[];
  waits?: Wait[];
  stack?: number;
  env?: number;
  result?: number;
  /** Which field of `result` a read or a write is of. */
  field?: number;
  changes?: [id: number, thing: Thing][];
  output?: string;
  milestones: number;
}

type Waiting = [work: string, place: Place | null, env: number | null, below: number | null, depth: number];

interface Race {
  first: number;
  second: number;
  stale: number | null;
}

interface Run {
  listing: string;
  steps: Step[];
  frames: Waiting[];
  races: Race[];
  cut: boolean;
}

interface Threads {
  running: string;
  ready: string[];
  blocked: string[];
}

interface EngineState {
  pieces: [role: string, text: number][];
  cont: number;
  nesting: number;
  rule: string | null;
  span: Place | null;
  milestone: string | null;
  threads: number;
  heap: [inUse: number, live: number | null];
  /** What was printed since the state before. */
  output: string;
}

interface Engine {
  name: string;
  states: EngineState[];
  frames: [kind: string, work: number, env: number, below: number | null, depth: number][];
  /** What is printed after the last state. */
  output: string;
  cut: boolean;
}

interface Traces {
  engines: Engine[];
  texts: string[];
  threads: Threads[];
  /** For each position of the engines side by side, the state of each. */
  beats: number[][];
}

type Rules = Record<string, { text: string; step: string | null }>;

interface Asked {
  mistakes: { name: string; sentence: string }[];
  warnings: string[];
}

interface ProgramData extends Asked {
  kind: "program";
  run: Run;
  traces: Traces;
  rules: Rules;
}

interface MistakenData extends Asked {
  kind: "mistaken";
  right: Run;
  wrong: Run;
  parting: [right: number, wrong: number] | null;
}

type Space = "from" | "to";
type Content = [word: number, pointsInto: Space | null];

interface Drawn {
  at: number;
  words: Content[];
  colour: string;
  count: number | null;
}

interface Board {
  registers: Content[];
  from: Drawn[];
  to: Drawn[] | null;
  scan: number;
}

type Change =
  | { kind: "register"; index: number; content: Content }
  | { kind: "record"; space: Space; index: number; record: Drawn }
  | { kind: "scan"; scan: number };

interface CollectionData extends Asked {
  kind: "collection";
  start: Board;
  steps: { caption: string; rule: string; changes: Change[] }[];
  cut: boolean;
  transcript: string[];
  mistaken: string[] | null;
  rules: Rules;
}

type StepperData = ProgramData | MistakenData | CollectionData;

interface Outcome {
  hang: [name: string, meaning: string] | null;
  transcript: string[];
  command: string;
  run: Run;
}

interface ExplorationData {
  outcomes: Outcome[];
  transcripts: number;
  states: number;
  incomplete: string | null;
}

interface MountOptions {
  /** From 1. */
  step?: number;
  /** The name of a view, as `onStep` gives it. The default view has none. */
  view?: string;
  onStep?: (step: number, view: string) => void;
  /** Whose keys step. By default the stepper's own. */
  keys?: EventTarget;
}

interface Mounted {
  destroy(): void;
}

/** One way of showing a run. Its positions count from 0. */
interface View {
  root: HTMLElement;
  length: number;
  draw(position: number): void;
  /** What its notation means. */
  legend: [sign: string, meaning: string][];
  /** Whether a leap ends here. */
  isLandmark?(position: number): boolean;
  /** How many of the steps that all engines share lie before a position. */
  progress?(position: number): number;
}

/** Goes to a position of the view that is shown. */
type Go = (position: number) => void;

/** A view that is made once it is wanted. */
interface Offer {
  name: string;
  title: string;
  make(go: Go): View;
}

interface Point {
  x: number;
  y: number;
}

interface Rectangle extends Point {
  width: number;
  height: number;
}

/** An environment or an object, ready to be placed. */
interface Box {
  root: HTMLElement;
  /** Its fields that hold objects. */
  links: { slot: HTMLElement; target: number }[];
  isScope: boolean;
  /** Whether it is one of the pairs that lists are made of. */
  isPair: boolean;
  /** The environment that it extends or closes over. */
  outer?: number;
}
