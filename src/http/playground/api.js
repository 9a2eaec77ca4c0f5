// Calls the service, and asks for a key when it wants one.

import { byId } from "./dom.js";

/** JSON whose shape depends on the ruleset. @typedef {Record<string, any>} Json */

const KEY = "puzzlewave key";
/** How many times a request waits out the rate limit before it fails. */
const MOST_WAITS = 10;

export class Problem extends Error {
  /** @param {Json} document */
  constructor({ detail, field }) {
    super(detail);
    /** @type {string} */
    this.field = field ?? "";
  }
}

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** Every request that is turned away waits for the one dialog. @param {string} reason @returns {Promise<unknown>} */
function askForKey(reason) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("key-dialog"));
  byId("key-problem").textContent = hasKey() ? reason : "";
  if (!dialog.open) dialog.showModal();
  const keep = () =>
    sessionStorage.setItem(KEY, /** @type {HTMLInputElement} */ (byId("key")).value.replace(/[^!-~]/g, ""));
  return new Promise((closed) => dialog.addEventListener("close", () => closed(keep()), { once: true }));
}

/** @type {Record<number, string>} */
const KEY_PROBLEMS = {
  401: "The server did not take that key.",
  403: "That is a player's key. The playground needs a full one.",
};

/** @type {(response: Response) => Promise<unknown>} */
const waitAsTold = ({ headers }) =>
  new Promise((waited) => setTimeout(waited, 1000 * (Number(headers.get("retry-after")) || 1)));

/** @type {(path: string, body?: Json, signal?: AbortSignal, accept?: string) => Promise<Response>} */
export const call = async (path, body, signal, accept = "*/*") => {
  for (let waits = 0;;) {
    const headers = { accept, ...(hasKey() && { authorization: `Bearer ${sessionStorage.getItem(KEY)}` }) };
    const method = body ? "POST" : "GET";
    // The browser's own copy of a day would hide that it has been swapped.
    const response = await fetch(path, { method, body: JSON.stringify(body), headers, signal, cache: "no-cache" });
    if (response.ok) return response;
    if (response.status in KEY_PROBLEMS) await askForKey(KEY_PROBLEMS[response.status]);
    else if (response.status === 429 && waits++ < MOST_WAITS) await waitAsTold(response);
    else throw new Problem(await response.json().catch(() => ({ detail: `The server answered ${response.status}.` })));
  }
};

/** @type {(path: string, body?: Json, signal?: AbortSignal) => Promise<Json>} */
export const ask = async (path, body, signal) => (await call(path, body, signal)).json();

/** @type {(job: Json, format: string, view: string, signal?: AbortSignal) => Promise<Blob>} */
export const render = async (job, format, view, signal) =>
  (await call(`v1/levels?format=${format}&view=${view}`, job, signal)).blob();

/** The `progress` and `level` events of a request, up to its last. A `problem` is thrown.
 * @param {string} path @param {Json} request @param {AbortSignal} signal
 * @returns {AsyncGenerator<{name: string, data: Json}>} */
export async function* events(path, request, signal) {
  const { body } = await call(path, request, signal, "text/event-stream");
  const reader = /** @type {ReadableStream} */ (body).pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const whole = (unread + chunk.value).split("\n\n");
    unread = whole.pop() ?? "";
    for (const event of whole) {
      signal.throwIfAborted();
      const name = event.slice("event: ".length, event.indexOf("\n"));
      const data = JSON.parse(event.slice(event.indexOf("\ndata:") + "\ndata:".length));
      if (name === "problem") throw new Problem(data);
      yield { name, data };
      if (event.includes("\nid: end\n")) return;
    }
  }
  throw new Problem({ detail: "The connection broke before the end. Try again." });
}

/** @type {(job: Json, signal: AbortSignal, onProgress: (progress: Json) => void) => Promise<Json>} */
export const generate = async (job, signal, onProgress) => {
  let level = {};
  for await (const { name, data } of events("v1/levels", job, signal)) {
    if (name === "level") level = data;
    else onProgress(data);
  }
  return level;
};
