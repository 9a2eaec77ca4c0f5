// Reads the server's SVG of a map, for the views that draw its tiles themselves.

import { render } from "../api.js";

/** @import { Json } from "../api.js" */
/** @typedef {{picture?: string, colour?: string, height: number}} Sprite */

/**
 * @typedef {object} Drawing
 * @property {Blob} file
 * @property {number[]} box The left, top, width and height of its view box.
 * @property {(Sprite | undefined)[]} sprites By legend entry, for those in sight. Empty for squares of plain colours.
 * @property {{left: number, bottom: number}[]} places Where the sprites stand, from the back to the front.
 */

/** @type {WeakMap<Json, Drawing>} */
const known = new WeakMap();

/** @type {(file: Blob) => Promise<Drawing>} */
export const readDrawing = async (file) => {
  const root = new DOMParser().parseFromString(await file.text(), "image/svg+xml").documentElement;
  /** @type {Drawing["sprites"]} */
  const sprites = [];
  for (const group of root.querySelectorAll("defs > g")) {
    const picture = group.querySelector("image");
    sprites[Number(group.id.slice(1))] = {
      picture: picture?.href.baseVal,
      colour: group.querySelector("polygon")?.getAttribute("fill") ?? undefined,
      height: Number(picture?.getAttribute("height")),
    };
  }
  const places = Array.from(root.querySelectorAll("use"), (use) => ({
    left: Number(use.getAttribute("x")),
    bottom: Number(use.getAttribute("y")) + (sprites[Number(use.href.baseVal.slice(2))]?.height ?? 0),
  }));
  return { file, box: (root.getAttribute("viewBox") ?? "").split(" ").map(Number), sprites, places };
};

/** @type {(level: Json) => boolean} */
export const isMap = ({ board }) => !!board.legend && !!board.cells && !board.pieces;

/** @type {(level: Json, limits: Json | undefined, signal: AbortSignal) => Promise<Drawing>} */
export const drawingOf = async (level, limits, signal) => {
  const drawing = known.get(level) ?? await readDrawing(await render({ ...level.job, limits }, "svg", "board", signal));
  known.set(level, drawing);
  return drawing;
};
