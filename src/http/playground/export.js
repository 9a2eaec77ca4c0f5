// Ways to take a level or a campaign away: a request, a link or a file.

import { campaignAddress, levelAddress, LONGEST_ADDRESS } from "./address.js";
import { hasKey, render } from "./api.js";
import { button, html, row } from "./dom.js";

/** @import { Json } from "./api.js" */

/** @type {Record<string, string>} */
const ENDINGS = { text: "txt", tiled: "tmj", puzzlink: "puzzlink.txt" };
/** A longer body goes in a file, since a shell limits the length of a command. */
const LONGEST_BODY = 8000;

/** @type {(text: string) => string} */
const shellWord = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** The key itself stays out, since the text will be pasted elsewhere.
 * @type {(path: string, body: Json, file: string) => string} */
const curl = (path, body, file) => {
  const key = hasKey() ? ' -H "Authorization: Bearer $PUZZLEWAVE_KEY"' : "";
  const text = JSON.stringify(body);
  const data = text.length <= LONGEST_BODY ? text : `@${file}`;
  return `curl ${shellWord(new URL(path, location.href).href)}${key} -d ${shellWord(data)}`;
};

/** @type {(file: Blob, name: string) => void} */
const save = (file, name) => {
  const href = URL.createObjectURL(file);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};

/** @type {(id: string, request: string, address: string, files: Record<string, () => unknown>) => Element[]} */
const panel = (id, request, address, files) => {
  const [shown, status] = [html("pre", { id, tabindex: 0 }, request), html("small", { role: "status" })];
  /** A page that is not served over HTTPS has no clipboard. @param {string} text */
  const copy = async (text) => {
    shown.textContent = text;
    getSelection()?.selectAllChildren(shown);
    status.textContent = await navigator.clipboard?.writeText(text).then(() => "Copied.", () => "") ||
      "Selected: now copy it.";
  };
  /** @type {(file: [string, () => unknown]) => HTMLElement} */
  const fileButton = ([name, download]) =>
    button(`↓ ${name}`, () => Promise.resolve(download()).catch((error) => (status.textContent = error.message)));
  return [
    row(
      button("Copy as curl", () => copy(request)),
      button("Copy link", () => copy(new URL(address, location.href).href), {
        disabled: address.length > LONGEST_ADDRESS || undefined,
        title: address.length > LONGEST_ADDRESS ? "The job is too large for a link. Save it as a file." : undefined,
      }),
    ),
    row(...Object.entries(files).map(fileButton)),
    shown,
    status,
  ];
};

/** @type {(ruleset: Json, job: Json, view: string) => Element[]} */
export const exports = (ruleset, job, view) => {
  /** @param {string} format */
  const download = async (format) => {
    const file = await render(job, format, view === "solution" && format !== "puzzlink" ? view : "board");
    save(file, `${ruleset.name}-${job.seed}.${ENDINGS[format] ?? format}`);
  };
  const files = ruleset.formats.map((/** @type {string} */ format) => [format, () => download(format)]);
  const jobFile = `${ruleset.name}-job.json`;
  files.push(["job file", () => save(new Blob([JSON.stringify(job), "\n"]), jobFile)]);
  const request = curl("v1/levels", job, jobFile);
  const elements = panel("request", request, levelAddress(job, view), Object.fromEntries(files));
  if (ruleset.difficulties.length === 0 || job.unique === false) return elements;
  // Stages set the size and the grade, and pins fit only one size.
  const { size: _size, difficulty: _difficulty, cells: _cells, ...shared } = job;
  const href = campaignAddress({ job: shared, order: "rising" });
  return [...elements, html("p", {}, html("a", { href }, "Make a campaign with these settings"))];
};

/** @type {(pack: Json, levels: Json[]) => Element[]} */
export const packExports = (pack, levels) => {
  const name = `${pack.job.ruleset}-${pack.job.seed}`;
  return panel("pack-request", curl("v1/packs", pack, `${name}.json`), campaignAddress(pack), {
    "pack file": () => save(new Blob([JSON.stringify(pack, null, 2), "\n"]), `${name}.json`),
    levels: () => save(new Blob(levels.map((level) => `${JSON.stringify(level)}\n`)), `${name}.ndjson`),
  });
};
