// Each stage of a campaign in brief: its first and last level, and its range of scores.

import { levelAddress } from "../address.js";
import { render } from "../api.js";
import { html, image } from "../dom.js";
import { gradeAndScore } from "../stats.js";

/** @import { Json } from "../api.js" */

/** @type {(levels: Json[]) => string} */
const scoreRange = (levels) => {
  const scores = levels.flatMap(({ stats }) => stats.score ?? []);
  return scores.length > 0 ? `, scores ${Math.min(...scores)} to ${Math.max(...scores)}` : "";
};

/** Pictures are fetched one at a time, so that one designer cannot fill the server's queue.
 * @type {(place: Element, levels: Json[], counts: number[], signal: AbortSignal) => Promise<void>} */
export const showSummary = async (place, levels, counts, signal) => {
  /** @type {{job: Json, blank: HTMLElement}[]} */
  const undrawn = [];
  /** @param {number} index */
  const card = (index) => {
    const { job } = levels[index];
    const blank = html("span", { class: "blank" });
    undrawn.push({ job, blank });
    return html("a", { href: levelAddress(job, "play") }, blank, `${index + 1}: ${gradeAndScore(levels[index])}`);
  };
  let start = 0;
  place.replaceChildren(...counts.flatMap((count, stage) => {
    const first = start;
    start += count;
    const own = levels.slice(first, start);
    if (own.length === 0) return [];
    const caption = `Stage ${stage + 1}: ${own.length} of ${own[0].job.size}${scoreRange(own)}`;
    const ends = [...new Set([first, first + own.length - 1])];
    return html("figure", {}, html("figcaption", {}, caption), ...ends.map(card));
  }));
  for (const { job, blank } of undrawn) {
    if (signal.aborted) return;
    await render(job, "svg", "board", signal).then(
      (picture) => blank.replaceWith(image(picture, "")),
      (error) => (blank.textContent = error.message.split(";")[0]),
    );
  }
};
