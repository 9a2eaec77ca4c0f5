// Ways to take a level away: a request, a link or a file.

import { levelAddress } from "./address.js";
import { hasKey, render } from "./api.js";
import { button, html, row } from "./dom.js";

/** @import { Json } from "./api.js" */

/** @type {Record<string, string>} */
const ENDINGS = { text: "txt", tiled: "tmj", puzzlink: "puzzlink.txt" };

/** @type {(text: string) => string} */
const shellWord = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** The key itself stays out, since the text will be pasted elsewhere. @type {(job: Json) => string} */
const curl = (job) => {
  const key = hasKey() ? ' -H "Authorization: Bearer $PUZZLEWAVE_KEY"' : "";
  return `curl ${shellWord(new URL("v1/levels", location.href).href)}${key} -d ${shellWord(JSON.stringify(job))}`;
};

/** @type {(ruleset: Json, job: Json, view: string) => Element[]} */
export const exports = (ruleset, job, view) => {
  const [shown, status] = [html("pre", { id: "request", tabindex: 0 }, curl(job)), html("small", { role: "status" })];
  /** A page that is not served over HTTPS has no clipboard. @param {string} text */
  const copy = async (text) => {
    shown.textContent = text;
    getSelection()?.selectAllChildren(shown);
    status.textContent = await navigator.clipboard?.writeText(text).then(() => "Copied.", () => "") ||
      "Selected: now copy it.";
  };
  /** @param {string} format */
  const download = (format) =>
    render(job, format, view === "solution" && format !== "puzzlink" ? view : "board").then((file) => {
      const href = URL.createObjectURL(file);
      html("a", { href, download: `${ruleset.name}-${job.seed}.${ENDINGS[format] ?? format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    }, (error) => (status.textContent = error.message));
  const files = ruleset.formats.map((/** @type {string} */ format) => button(`↓ ${format}`, () => download(format)));
  return [
    row(
      button("Copy as curl", () => copy(curl(job))),
      button("Copy link", () => copy(new URL(levelAddress(job, view), location.href).href)),
    ),
    row(...files),
    shown,
    status,
  ];
};
