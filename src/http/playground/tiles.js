// The names that `weights`, `cells` and constraints may use, and each one's weight.

import { ask } from "./api.js";

/** @import { Json } from "./api.js" */

/** For each entry of a map's legend, its tile. A tile set's variants are "road 0", "road 1" and so on.
 * @type {(level: Json) => string[]} */
export const groupsOf = ({ job, board }) => {
  /** @type {string[]} */
  const legend = board.legend;
  const groups = legend.map((name) => name.replace(/ \d+$/, ""));
  const known = new Set(legend);
  return "tileset" in job.options && groups.every((group) => known.has(`${group} 0`)) ? groups : legend;
};

/** A map's tiles are known only from its level. @type {(ruleset: Json, level: Json) => string[]} */
export const tileNames = ({ tiles }, level) => {
  if (tiles.length > 0) return [...new Set(tiles.map((/** @type {Json} */ tile) => tile.group))];
  return level.board.legend ? [...new Set(groupsOf(level))] : Object.keys(level.job.weights ?? {});
};

/** Revision 1 does not state a tile set's weights, so one cell is made of it in the newest.
 * @type {(level: Json, signal: AbortSignal) => Promise<Json>} */
const withWeights = async (level, signal) => {
  const { ruleset, weights, options: { tileset, subset } } = level.job;
  if (level.stats.weights || !tileset) return level;
  return await ask("v1/levels", { ruleset, size: 1, seed: 0, weights, options: { tileset, subset } }, signal)
    .catch(() => level);
};

/** The weights that the level was made with. A tile whose variants differ in weight has an entry for each.
 * @type {(level: Json, signal: AbortSignal) => Promise<Map<string, number>>} */
export const weightsOf = async (level, signal) => {
  if (!level.board.legend) return new Map(Object.entries(level.job.weights ?? {}));
  const weighed = await withWeights(level, signal);
  const { job, board, stats } = weighed;
  const groups = groupsOf(weighed);
  /** @type {number[]} */
  const weights = stats.weights ?? groups.map((group) => job.weights?.[group] ?? 1);
  const uneven = new Set(groups.filter((group, entry) => weights[entry] !== weights[groups.indexOf(group)]));
  return new Map(groups.map((group, entry) => [uneven.has(group) ? board.legend[entry] : group, weights[entry]]));
};
