// Shows errors on the page that is open.

import { Problem } from "./api.js";

/** Puts a problem beside the nearest field that its path names, or else above the result.
 * @type {(path: string, detail: string) => void} */
export const showProblem = (path, detail) => {
  const page = /** @type {Element} */ (document.querySelector("main:not([hidden])"));
  const general = /** @type {Element} */ (page.querySelector(".problem"));
  page.querySelectorAll(".error").forEach((place) => (place.textContent = ""));
  const dotted = `${path.replaceAll("[", ".").replaceAll("]", "")}.`;
  const owner = [...page.querySelectorAll("[data-field]")]
    .findLast((field) => dotted.startsWith(`${field.getAttribute("data-field")}.`));
  for (const folded of page.querySelectorAll("details")) folded.open ||= folded.contains(owner ?? null);
  (owner?.querySelector(":scope > .error") ?? general).textContent = detail;
  if (owner) general.textContent = `See ${path} in the settings.`;
};

export const clearProblems = () => showProblem("", "");

/** @param {unknown} error */
export const report = (error) =>
  showProblem(error instanceof Problem ? error.field : "", /** @type {Error} */ (error).message);
