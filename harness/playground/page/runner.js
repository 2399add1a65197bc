// Puts requests to konform in a worker, which can be ended whatever it is doing.

import script from "konform:worker";

/** @import {Message, Problem, Reply, Requests} from "./protocol" */

/** A module's memory never shrinks, so a worker that has come to hold more than this is replaced. */
const BYTES_KEPT = 128 << 20;

const scriptAddress = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

/** Why a request has no answer. */
export class Refusal extends Error {
  /** @param {Problem[]} problems */
  constructor(problems) {
    super(problems[0].message);
    this.problems = problems;
  }
}

/** The text nests more deeply than the browser's stack allows. */
export class Overflow extends Refusal {}

/** The end of a request that was stopped, or that gave way to a later one. */
export class Interruption extends Error {}

/** @type {(base64: string) => Promise<WebAssembly.Module>} */
export async function compile(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

/** One worker, which has one request at a time. */
export class Runner {
  #module;
  /** @type {Worker | undefined} */
  #worker;
  /** Ends the request in hand. @type {((reason: Error) => void) | undefined} */
  #reject;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
  }

  /**
   * Stops the request in hand and makes this one. It fails with a Refusal or an Interruption.
   * @template {keyof Requests} Name
   * @param {Name} ask
   * @param {Requests[Name][0]} fields
   * @param {(text: string) => void} [print] Takes each piece of a transcript.
   * @returns {Promise<Requests[Name][1]>}
   */
  ask(ask, fields, print) {
    this.stop();
    const worker = (this.#worker ??= this.#start());
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      /** @type {Reply | undefined} */
      let last;
      worker.onerror = (event) => this.#end(failure(event.message ?? "the browser refused a worker"));
      worker.onmessage = (/** @type {MessageEvent<Message>} */ { data }) => {
        if ("reply" in data) {
          last = /** @type {Reply} */ (JSON.parse(data.reply));
          if ("printed" in last) print?.(last.printed);
        } else if ("trapped" in data) {
          this.#end(failure(last && "panicked" in last ? last.panicked : data.trapped));
        } else {
          if (last && "done" in last) resolve(last.done);
          if (last && "refused" in last) reject(new Refusal(last.refused));
          this.#reject = undefined;
          if (data.bytesInUse > BYTES_KEPT) this.#end(new Interruption());
        }
      };
      worker.postMessage(JSON.stringify({ ask, ...fields }));
    });
  }

  /** Stops the request in hand, if there is one. */
  stop() {
    if (this.#reject) this.#end(new Interruption());
  }

  #start() {
    const worker = new Worker(scriptAddress);
    worker.postMessage(this.#module);
    return worker;
  }

  /** @param {Error} reason */
  #end(reason) {
    if (this.#worker) this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker?.terminate();
    this.#reject?.(reason);
    this.#worker = this.#reject = undefined;
  }
}

/** Words for a worker's sudden end. @type {(cause: string) => Refusal} */
function failure(cause) {
  const help = "the `konform` command has more room than a browser gives";
  if (/call stack|too much recursion/i.test(cause)) {
    const message = "the program's text, or what its macros make of it, nests too deeply for this browser";
    return new Overflow([{ severity: "error", message, help }]);
  }
  // A panic has its own words, so a bare trap is a failed allocation.
  if (/^RuntimeError.*unreachable|out of memory/i.test(cause)) {
    return new Refusal([{ severity: "error", message: "the browser has no more memory for this program", help }]);
  }
  return new Refusal([{ severity: "error", message: `this failed, which is konform's fault: ${cause}` }]);
}
