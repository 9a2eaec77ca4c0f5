// Fetches the chunks of a world as pictures, and says where each lies.

import { render } from "../api.js";
import { readDrawing } from "./drawing.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */
/** @import { Drawing } from "./drawing.js" */

/**
 * In the units of the server's picture.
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

/** The distance between two staggered lines. @type {(places: number[]) => number} */
const lineStep = (places) => {
  const [first, second] = [...new Set(places)].sort((a, b) => a - b);
  return second - first;
};

/** Every chunk lies as a lone map of its size does. @type {(board: Json, drawing: Drawing) => Lattice} */
export const latticeOf = ({ width, height, grid, stagger, layers }, { box, places }) => {
  // A picture of plain squares has a margin.
  /** @type {Point} */
  const size = [box[2] + 2 * box[0], box[3] + 2 * box[1]];
  if (grid && stagger?.columns) {
    const step = lineStep(places.map(({ left }) => left));
    return { size, across: [width * step, 0], down: [0, size[1] * height / (height + 0.5)] };
  }
  if (grid) {
    const step = lineStep(places.map(({ bottom }) => bottom));
    return { size, across: [size[0] * width / (width + 0.5), 0], down: [0, height * step] };
  }
  const isIsometric = layers || places[0]?.left > 0;
  if (!isIsometric) return { size, across: [size[0], 0], down: [0, size[1]] };
  const half = size[0] / (width + height);
  const rise = layers ? half / 2 : size[1] / (width + height);
  return { size, across: [width * half, width * rise], down: [-height * half, height * rise] };
};

/** It is turned into pixels once, since an SVG of many tiles is slow to draw.
 * @type {(job: Json, signal: AbortSignal) => Promise<HTMLCanvasElement>} */
export const chunkPicture = async (job, signal) => {
  const { file, box: [left, top, width, height] } = await readDrawing(await render(job, "svg", "board", signal));
  const source = new Image();
  source.src = URL.createObjectURL(file);
  await source.decode().finally(() => URL.revokeObjectURL(source.src));
  const fit = KEPT_SIDE / Math.max(width, height);
  const scale = fit >= 1 ? Math.floor(fit) : Math.min(1, 2 * fit);
  const picture = document.createElement("canvas");
  picture.width = Math.round((width + 2 * left) * scale);
  picture.height = Math.round((height + 2 * top) * scale);
  picture.getContext("2d")?.drawImage(source, left * scale, top * scale, width * scale, height * scale);
  return picture;
};
