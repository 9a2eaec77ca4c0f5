// The address holds all that a page shows, so that it can be shared and reloaded.

import { byId } from "./dom.js";

/** @import { Json } from "./api.js" */

/** Well within what browsers take. A job with a dropped file may be longer. */
export const LONGEST_ADDRESS = 500_000;

/** @type {(job: Json, view: string) => string} */
export const levelAddress = (job, view) => `#${new URLSearchParams({ view, job: JSON.stringify(job) })}`;

/** @type {(pack: Json) => string} */
export const campaignAddress = (pack) => `#${new URLSearchParams({ page: "campaign", pack: JSON.stringify(pack) })}`;

/** The link to a page also leads back to where it was left. @type {(page: string, address: string) => void} */
export const keepAddress = (page, address) => {
  const kept = address.length <= LONGEST_ADDRESS ? address : `#page=${page}`;
  history.replaceState(null, "", kept);
  byId(`to-${page}`).setAttribute("href", kept);
};
