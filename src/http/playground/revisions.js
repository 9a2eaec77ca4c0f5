// The revisions of a ruleset. Each has its own sizes and options.

import { ask } from "./api.js";

/** @import { Json } from "./api.js" */

/** @type {Map<string, Json[]>} */
const known = new Map();

/** Their descriptions, in the order in which a job that names none tries them.
 * @type {(ruleset: Json) => Promise<Json[]>} */
export const revisionsOf = async (ruleset) => {
  const numbers = ruleset.revisions[0] === ruleset.revision ? ruleset.revisions : ruleset.revisions.toReversed();
  /** @param {number} revision */
  const describe = (revision) => ask(`v1/rulesets/${encodeURIComponent(ruleset.name)}?revision=${revision}`);
  const revisions = known.get(ruleset.name) ?? [ruleset, ...await Promise.all(numbers.slice(1).map(describe))];
  known.set(ruleset.name, revisions);
  return revisions;
};

/** Those that the job's `revision` and options leave open. @type {(revisions: Json[], job: Json) => Json[]} */
export const openTo = (revisions, job) => {
  const named = revisions.filter(({ revision }) => revision === Number(job.revision));
  const knowing = revisions.filter(({ options }) => Object.keys(job.options ?? {}).every((name) => name in options));
  return [named, knowing].find((some) => some.length > 0) ?? revisions;
};
