// Reads the server's SVG of a map, for the views that need its tiles or its cells.

import { render } from "../api.js";
import { Cells } from "./cells.js";

/** @import { Json } from "../api.js" */

/**
 * @typedef {object} Drawing
 * @property {Blob} file
 * @property {Cells} cells
 * @property {(string | undefined)[]} sprites By legend entry, the address of the picture of each that is in sight.
 */

/** A tile that is cut from a picture has at most this many pixels across. */
const SPRITE_SIDE = 48;

/** @type {WeakMap<Json, Drawing>} */
const known = new WeakMap();

/** @type {(level: Json) => boolean} */
export const isMap = ({ board }) => !!board.legend && !!board.cells && !board.pieces;

/** Each entry's picture is taken from the first cell that holds it.
 * @type {(picture: HTMLImageElement, cells: Cells) => string[]} */
const cutSprites = (picture, cells) => {
  /** @type {string[]} */
  const sprites = [];
  const [width, height] = cells.extent.map((side) => side * SPRITE_SIDE);
  for (const point of cells.points) {
    const entry = cells.board.cells[point[1]][point[0]];
    if (sprites[entry]) continue;
    const sprite = document.createElement("canvas");
    sprite.width = SPRITE_SIDE;
    sprite.height = Math.min(4, cells.size[1]) * SPRITE_SIDE + 1;
    const context = /** @type {CanvasRenderingContext2D} */ (sprite.getContext("2d"));
    const [left, top] = cells.corner(point).map((place) => place * SPRITE_SIDE);
    context.clip(
      new Path2D(`M${cells.corners.map((corner) => corner.map((place) => place * SPRITE_SIDE)).join(" ")}z`),
    );
    context.imageSmoothingEnabled = false;
    context.drawImage(picture, -left, -top, width, height);
    sprites[entry] = sprite.toDataURL();
  }
  return sprites;
};

/** @type {(job: Json, board: Json, signal: AbortSignal) => Promise<Drawing>} */
const fetchDrawing = async (job, board, signal) => {
  const file = await render(job, "svg", "board", signal);
  const text = await file.text();
  /** @type {string[]} */
  const sprites = [];
  for (const [, entry, address] of text.matchAll(/<g id="t(\d+)">.*?xlink:href="(data:[^"]*)"/g)) {
    sprites[Number(entry)] = address;
  }
  // A map that was learnt from Tiled is one picture.
  const isWhole = !board.layers && sprites.length === 1 && text.indexOf("<use") === text.lastIndexOf("<use");
  if (!isWhole && !board.grid) return { file, cells: new Cells(board), sprites };
  // Only the Tiled export states the shape of a cell.
  const cells = new Cells(board, JSON.parse(await (await render(job, "tiled", "board", signal)).text()));
  if (!isWhole) return { file, cells, sprites };
  const whole = new Image();
  whole.src = sprites[0];
  await whole.decode();
  return { file, cells, sprites: cutSprites(whole, cells) };
};

/** @type {(level: Json, limits: Json | undefined, signal: AbortSignal) => Promise<Drawing>} */
export const drawingOf = async (level, limits, signal) => {
  const drawing = known.get(level) ?? await fetchDrawing({ ...level.job, limits }, level.board, signal);
  known.set(level, drawing);
  signal.throwIfAborted();
  return drawing;
};
