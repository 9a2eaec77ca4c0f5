// The next twelve seeds under the same settings.

import { render } from "./api.js";
import { button, byId, html, image } from "./dom.js";
import { seedAfter } from "./job.js";

/** @import { Json } from "./api.js" */

/** They are fetched one at a time, so that one designer cannot fill the server's queue.
 * @type {(job: Json, view: string, signal: AbortSignal, choose: (seed: string) => void) => Promise<void>} */
export const showGallery = async (job, view, signal, choose) => {
  const cards = Array.from({ length: 12 }, (_, index) => {
    const [seed, blank] = [seedAfter(job.seed, index + 1), html("span", { class: "blank" })];
    const card = button(seed, () => choose(seed));
    card.prepend(blank);
    return { seed, blank, card };
  });
  byId("gallery").replaceChildren(...cards.map(({ card }) => card));
  for (const { seed, blank } of cards) {
    if (signal.aborted) return;
    await render({ ...job, seed }, "svg", view === "solution" ? view : "board", signal)
      .then(
        (picture) => blank.replaceWith(image(picture, "")),
        (error) => (blank.textContent = error.message.split(";")[0]),
      );
  }
};
