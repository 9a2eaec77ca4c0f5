// Fetches the chunks of a world as pictures, and says where each lies.

import { render } from "../api.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */
/** @import { Cells } from "./cells.js" */

/**
 * In units of one cell's width.
 * @typedef {object} Lattice
 * @property {Point} size Of a chunk's picture.
 * @property {Point} across From a chunk to the next along x.
 * @property {Point} down The same along y.
 */

/** A chunk's picture is kept at about this many pixels a side. */
const KEPT_SIDE = 768;
/** What has no meaning without edges, and the server refuses beside `chunk`. */
const WHOLE_MAP = ["periodic", "ground", "connected", "counts", "paths", "mirror", "fixed"];

/** The job of a level's world, and the names of the settings that it does without.
 * @type {(job: Json, level: Json) => {job: Json, leftOut: string[]}} */
export const worldOf = ({ cells, options: { border = {}, chunk: _chunk, ...given } = {}, ...rest }, level) => {
  const { above, below, ...edges } = border;
  const options = Object.fromEntries(Object.entries(given).filter(([name]) => !WHOLE_MAP.includes(name)));
  if (above || below) options.border = { above, below };
  const leftOut = [
    ...(cells?.length > 0 ? ["pins"] : []),
    ...(Object.keys(edges).length > 0 ? ["border"] : []),
    ...WHOLE_MAP.filter((name) => given[name] === true || Object.keys(given[name] ?? {}).length > 0),
  ];
  return { job: { ...rest, size: level.job.size, seed: level.job.seed, options }, leftOut };
};

/** @type {(job: Json, chunk: Point) => Json} */
export const chunkJob = (job, chunk) => ({ ...job, options: { ...job.options, chunk } });

/** Every chunk lies as a lone map of its size does. @type {(cells: Cells) => Lattice} */
export const latticeOf = (cells) => {
  const { width, height, depth } = cells.board;
  if (depth) {
    const size = /** @type {Point} */ ([(width + height) / 2, (width + height) / 4 + depth / 2]);
    return { size, across: [width / 2, width / 4], down: [-height / 2, height / 4] };
  }
  const [left, top] = cells.corner([0, 0]);
  /** @type {(point: Point) => Point} */
  const stepTo = (point) => [cells.corner(point)[0] - left, cells.corner(point)[1] - top];
  return { size: cells.extent, across: stepTo([width, 0]), down: stepTo([0, height]) };
};

/** @type {(file: Blob) => Promise<HTMLImageElement>} */
const decoded = async (file) => {
  const picture = new Image();
  picture.src = URL.createObjectURL(file);
  await picture.decode().finally(() => URL.revokeObjectURL(picture.src));
  return picture;
};

/** The left, top, width and height of an SVG's view box. @type {(text: string) => number[]} */
const viewBoxOf = (text) => (/viewBox="([^"]*)"/.exec(text)?.[1] ?? "").split(" ").map(Number);

/** It is turned into pixels once, since an SVG of many tiles is slow to draw.
 * @type {(job: Json, signal: AbortSignal) => Promise<HTMLCanvasElement>} */
export const chunkPicture = async (job, signal) => {
  const file = await render(job, "svg", "board", signal);
  // A picture of plain squares has a margin, which is cut off.
  const [left, top, width, height] = viewBoxOf(await file.slice(0, 1000).text());
  const source = await decoded(file);
  const fit = KEPT_SIDE / Math.max(width, height);
  const scale = fit >= 1 ? Math.floor(fit) : Math.min(1, 2 * fit);
  const picture = document.createElement("canvas");
  picture.width = Math.round((width + 2 * left) * scale);
  picture.height = Math.round((height + 2 * top) * scale);
  picture.getContext("2d")?.drawImage(source, left * scale, top * scale, width * scale, height * scale);
  return picture;
};
