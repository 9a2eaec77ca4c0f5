// The address holds all that a page shows, so that it can be shared and reloaded.

/** @import { Json } from "./api.js" */

/** @type {(job: Json, view: string) => string} */
export const levelAddress = (job, view) => `#${new URLSearchParams({ view, job: JSON.stringify(job) })}`;
