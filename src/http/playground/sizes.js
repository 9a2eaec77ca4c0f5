// The sizes that a job may have. A job that names no revision may have those of any.

import { openTo } from "./revisions.js";

/** @import { Json } from "./api.js" */
/** @typedef {{minSide: number, maxSide: number, minCells: number, maxCells: number}} Range */

const CUBES_HELP = "Cubes take a third side, as in 12x12x6: up to 64 layers and 262144 cells.";

/** @type {(job: Json) => number} */
const holesIn = ({ options }) => (Array.isArray(options?.holes) ? options.holes.length : Number(options?.holes) || 0);

/** What one revision takes, with the job's grade and `unique`. @type {(ruleset: Json, job: Json) => Range[]} */
const rangesOf = (ruleset, job) => {
  const { sizes, difficulties, any_difficulty, oblongs, always_unique, techniques, options } = ruleset;
  const isUnproved = job.unique === false && techniques.length > 0;
  if (isUnproved && (always_unique || job.difficulty)) return [];
  const offer = difficulties.find((/** @type {Json} */ offer) => offer.difficulty === job.difficulty) ?? any_difficulty;
  if (!offer || isUnproved) {
    // A map must hold one of its patterns.
    const minSide = Math.max(sizes.min, Number(job.options?.n) || options.n?.default || 0);
    return [{ minSide, maxSide: sizes.max, minCells: minSide ** 2, maxCells: sizes.max ** 2 }];
  }
  const least = { minSide: offer.min_side, minCells: Math.max(offer.min_cells + holesIn(job), offer.min_side ** 2) };
  return [
    { ...least, maxSide: offer.max_side, maxCells: offer.max_side ** 2 },
    ...(oblongs ? [{ ...least, maxSide: oblongs.max_side, maxCells: oblongs.max_cells }] : []),
  ];
};

/** @type {(range: Range, width: number, height: number) => boolean} */
const holds = ({ minSide, maxSide, minCells, maxCells }, width, height) =>
  [width, height].every((side) => side >= minSide && side <= maxSide) &&
  width * height >= minCells && width * height <= maxCells;

/** @type {(outer: Range, inner: Range) => boolean} */
const covers = (outer, inner) =>
  outer.minSide <= inner.minSide && outer.maxSide >= inner.maxSide &&
  outer.minCells <= inner.minCells && outer.maxCells >= inner.maxCells;

/** None lies within another. @type {(revisions: Json[], job: Json) => Range[]} */
const widestRanges = (revisions, job) =>
  openTo(revisions, job).flatMap((ruleset) => rangesOf(ruleset, job)).reduce(
    (kept, range) =>
      kept.some((other) => covers(other, range)) ? kept : [...kept.filter((other) => !covers(range, other)), range],
    /** @type {Range[]} */ ([]),
  );

/** The sides of the squares that a job may have, from the least. @type {(revisions: Json[], job: Json) => number[]} */
export const squareSides = (revisions, job) => {
  const ranges = widestRanges(revisions, job);
  const sides = Array.from({ length: Math.max(0, ...ranges.map(({ maxSide }) => maxSide)) }, (_, index) => index + 1);
  return sides.filter((side) => ranges.some((range) => holds(range, side, side)));
};

/** Leaves out each revision that takes the level's size and yet passed its job on to a later choice. Something else in
 * the job, such as a pin, rules that revision out.
 * @type {(revisions: Json[], job: Json, level: Json) => Json[]} */
export const withoutRefusing = (revisions, job, level) => {
  const [width, height] = String(level.job.size).split("x").map(Number);
  const used = revisions.findIndex(({ revision }) => revision === level.job.revision);
  return revisions.filter((ruleset, index) =>
    index >= used || !rangesOf(ruleset, job).some((range) => holds(range, width, height))
  );
};

/** @type {(range: Range) => string} */
const inWords = ({ minSide, maxSide, minCells, maxCells }) => {
  const sides = `sides of ${minSide} to ${maxSide}`;
  if (maxCells < maxSide ** 2) return `${sides} and ${minCells} to ${maxCells} cells`;
  return minCells > minSide ** 2 ? `${sides} and at least ${minCells} cells` : sides;
};

/** @type {(revisions: Json[], job: Json) => string} */
export const squaresHelp = (revisions, job) => {
  const sides = squareSides(revisions, job).map((side) => `${side}x${side}`);
  return sides.length > 0 ? `${sides[0]} to ${sides.at(-1)}.` : "No size fits the other settings.";
};

/** @type {(revisions: Json[], job: Json) => string} */
export const sizeHelp = (revisions, job) => {
  const squares = squaresHelp(revisions, job);
  const [least] = squareSides(revisions, job);
  if (!least) return squares;
  if (revisions[0].sizes.square) return `${squares} Squares only.`;
  const ranges = widestRanges(revisions, job);
  const example = [[9, 7], [least + 1, least]].find(([width, height]) =>
    ranges.some((one) => holds(one, width, height))
  );
  if (!example) return squares;
  const cubes = openTo(revisions, job).some(({ formats }) => formats.includes("vox")) ? ` ${CUBES_HELP}` : "";
  return `${squares} An oblong, such as ${example.join("x")}, needs ${ranges.map(inWords).join(", or ")}.${cubes}`;
};
