// Pins a cell to a tile, by a click on the board.

import { ACCENT, button, canvas, html, label, LIGHT, row, spotUnder, svg } from "./dom.js";
import { layout } from "./evolution.js";
import { Cells } from "./maps/cells.js";
import { tileNames } from "./tiles.js";

/** @import { Json } from "./api.js" */
/** @import { Drawing } from "./maps/drawing.js" */

/** The tile to pin, and the layer of cubes in view. They outlast the board, which each pin replaces. */
let brush = "";
let layer = 0;

/** @type {(board: Json, cells: Cells, drawing: Pick<Drawing, "file" | "sprites">) => SVGElement[]} */
const backdrop = (board, cells, { file, sprites }) => {
  // The pictures of an arena, of cubes and of an isometric map are not square to their grids.
  if (board.pieces) return layout(board);
  if (sprites.length > 0 || board.layers) return [cells.draw(sprites, layer)];
  const href = URL.createObjectURL(file);
  return [svg("image", { href, onload: () => URL.revokeObjectURL(href), x: -0.3, y: -0.3, width: board.width + 0.6 })];
};

/** @type {(name: string, texts: string[], chosen: number, choose: (index: number) => void) => HTMLElement} */
const picker = (name, texts, chosen, choose) => {
  /** @type {HTMLSelectElement} */
  const select = html("select", { "aria-label": name, onchange: () => choose(select.selectedIndex) });
  select.append(...texts.map((text) => html("option", {}, text)));
  select.selectedIndex = chosen;
  return select;
};

/** @type {(ruleset: Json, level: Json, drawing: Pick<Drawing, "file" | "sprites">, pins: Json[], set: (pins: Json[] | undefined) => void) => Element[]} */
export const pinBoard = (ruleset, level, drawing, pins, set) => {
  const { board } = level;
  const cells = new Cells(board);
  const names = tileNames(ruleset, level);
  if (!names.includes(brush)) brush = names[0];
  if (layer >= (board.depth ?? 1)) layer = 0;
  /** @param {Json} pin */
  const isInView = ({ z }) => (z ?? 0) === layer;
  /** @param {Json} pin */
  const mark = ({ x, y, allow }) => {
    const name = String(allow ?? "deny");
    return [
      cells.outline([x, y], { class: "pin", fill: "#000a", stroke: ACCENT, "stroke-width": 0.07 }),
      label(cells.place([x, y]), name, LIGHT, Math.min(0.5, 1.2 / name.length)),
    ];
  };
  /** @param {MouseEvent} event */
  const onclick = (event) => {
    const point = cells.at(spotUnder(shown, event));
    if (!point) return;
    const [x, y] = point;
    const others = pins.filter((pin) => pin.x !== x || pin.y !== y || !isInView(pin));
    if (others.length < pins.length) set(others.length > 0 ? others : undefined);
    else set([...pins, { x, y, ...(board.layers && { z: layer }), allow: [brush] }]);
  };
  const shown = canvas(...cells.extent, { class: "board pinboard", onclick, "aria-label": "Board to pin" });
  /** @param {number} chosen */
  const showLayer = (chosen) => {
    layer = chosen;
    shown.replaceChildren(...backdrop(board, cells, drawing), ...pins.filter(isInView).flatMap(mark));
  };
  showLayer(layer);
  return [
    shown,
    row(
      html("span", { class: "quiet" }, "A click pins or frees a cell:"),
      picker("Tile to pin", names, names.indexOf(brush), (index) => (brush = names[index])),
      board.layers && picker("Layer", Object.keys(board.layers).map((z) => `layer ${z}`), layer, showLayer),
      button("Free all", () => set(undefined)),
    ),
  ];
};
