// A worker: its first message is the WebAssembly module, and each later one is a request as JSON.

/** @typedef {{memory: WebAssembly.Memory, reserve(length: number): number, serve(): void}} Exports */

/** @type {(message: import("./protocol").Message) => void} */
const say = (message) => postMessage(message);

/** @type {Exports} */
let konform;

/** The module's addresses are unsigned. @type {(start: number, length: number) => Uint8Array} */
const bytesAt = (start, length) => new Uint8Array(konform.memory.buffer, start >>> 0, length);

/** @type {(start: number, length: number) => void} */
const reply = (start, length) => say({ reply: new TextDecoder().decode(bytesAt(start, length)) });

onmessage = (/** @type {MessageEvent<WebAssembly.Module | string>} */ { data }) => {
  try {
    if (typeof data !== "string") {
      konform = /** @type {Exports} */ (new WebAssembly.Instance(data, { page: { reply } }).exports);
      return;
    }
    const request = new TextEncoder().encode(data);
    bytesAt(konform.reserve(request.length), request.length).set(request);
    konform.serve();
    say({ bytesInUse: konform.memory.buffer.byteLength });
  } catch (error) {
    say({ trapped: String(error) });
  }
};
