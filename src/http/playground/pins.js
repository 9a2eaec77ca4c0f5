// Pins a cell to a tile, by a click on the board.

import { ACCENT, button, canvas, FLOOR, html, label, LIGHT, row, spotUnder, svg, tile, WALL } from "./dom.js";
import { layout } from "./evolution.js";
import { tileNames } from "./tiles.js";

/** @import { Json } from "./api.js" */
/** @import { Drawing } from "./maps/drawing.js" */

/** The tile to pin, and the layer of cubes in view. They outlast the board, which each pin replaces. */
let brush = "";
let layer = 0;

/** @type {(name: string) => number} */
const fitting = (name) => Math.min(0.5, 1.2 / name.length);

/** One layer of cubes, as a plan. @type {(drawing: Drawing) => SVGElement[]} */
const cubes = ({ cells: { board, points }, sprites }) =>
  points.map(([x, y]) => {
    const entry = board.layers[layer][y][x];
    const name = board.legend[entry];
    const href = sprites[entry];
    const content = href ? svg("image", { href, x, y, width: 1, height: 1 }) : label([x, y], name, WALL, fitting(name));
    return svg("g", {}, svg("title", {}, name), tile([x, y], 0.96, FLOOR), content);
  });

/** @type {(drawing: Drawing) => SVGElement[]} */
const backdrop = (drawing) => {
  const { file, sprites, cells: { board, extent } } = drawing;
  // In the pictures of an arena and of cubes, cells hide each other.
  if (board.pieces) return layout(board);
  if (board.layers) return cubes(drawing);
  const margin = sprites.length > 0 || (board.legend && board.grid) ? 0 : 0.3;
  const href = URL.createObjectURL(file);
  const onload = () => URL.revokeObjectURL(href);
  return [svg("image", { href, onload, x: -margin, y: -margin, width: extent[0] + 2 * margin })];
};

/** @type {(name: string, texts: string[], chosen: number, choose: (index: number) => void) => HTMLElement} */
const picker = (name, texts, chosen, choose) => {
  /** @type {HTMLSelectElement} */
  const select = html("select", { "aria-label": name, onchange: () => choose(select.selectedIndex) });
  select.append(...texts.map((text) => html("option", {}, text)));
  select.selectedIndex = chosen;
  return select;
};

/** @type {(ruleset: Json, level: Json, drawing: Drawing, pins: Json[], set: (pins: Json[] | undefined) => void) => Element[]} */
export const pinBoard = (ruleset, level, drawing, pins, set) => {
  const { board } = level;
  const { cells } = drawing;
  const names = tileNames(ruleset, level);
  if (!names.includes(brush)) brush = names[0];
  if (layer >= (board.depth ?? 1)) layer = 0;
  /** @param {Json} pin */
  const isInView = ({ z }) => (z ?? 0) === layer;
  /** @param {Json} pin */
  const mark = ({ x, y, allow }) => {
    const name = String(allow ?? "deny");
    const [left, top] = cells.corner([x, y]);
    const points = cells.outline([x, y]).join(" ");
    return [
      svg("polygon", { class: "pin", points, fill: "#000a", stroke: ACCENT, "stroke-width": 0.07 }),
      label([left, top + (cells.size[1] - 1) / 2], name, LIGHT, fitting(name)),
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
    shown.replaceChildren();
    for (const shape of [...backdrop(drawing), ...pins.filter(isInView).flatMap(mark)]) shown.append(shape);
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
