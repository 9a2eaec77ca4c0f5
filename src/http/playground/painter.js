// Paints a sample, one symbol to a cell.

import { button, canvas, colour, DARK, FLOOR, html, label, points, pointUnder, row, tile, WALL } from "./dom.js";

/** @import { Setter } from "./fields.js" */

const BRUSHES = [".", "#", ",", "~", "^"];
const [BLANK_SIDE, LONGEST_SIDE] = [10, 32];

/** @type {(sample: unknown, set: Setter) => HTMLElement} */
export const painter = (sample, set) => {
  const isRows = Array.isArray(sample) && sample.every((line) => typeof line === "string");
  const given = isRows ? sample.map((line) => [...line]) : [];
  const side = Math.max(given.length, given[0]?.length ?? 0);
  const blank = (length = BLANK_SIDE) => Array.from({ length }, () => Array(length).fill("."));
  let grid = side > 0 && side <= LONGEST_SIDE ? given : blank();
  const symbols = [...new Set([...BRUSHES, ...grid.flat()])];
  let brush = "#";
  const [drawing, brushes] = [canvas(1, 1, { class: "board painter", "aria-label": "Sample" }), row()];
  const draw = () => {
    drawing.setAttribute("viewBox", `0 0 ${grid[0].length} ${grid.length}`);
    drawing.replaceChildren(
      ...points(grid[0].length, grid.length).flatMap(([x, y]) => {
        const symbol = grid[y][x] ?? ".";
        const fill = { ".": FLOOR, "#": WALL }[String(symbol)] ?? colour(symbols.indexOf(symbol));
        return [tile([x, y], 0.94, fill), label([x, y], symbol, DARK, 0.6)];
      }),
    );
    /** @type {(symbol: string) => HTMLElement} */
    const pick = (symbol) => button(symbol, () => ((brush = symbol), draw()), { "aria-pressed": symbol === brush });
    brushes.replaceChildren(...symbols.map(pick), button("Clear", () => ((grid = blank()), draw())));
  };
  /** @param {PointerEvent} event */
  const paint = (event) => {
    const [x, y] = pointUnder(drawing, event);
    if (drawing.hasPointerCapture(event.pointerId) && grid[y]?.[x] !== undefined) grid[y][x] = brush, draw();
  };
  drawing.onpointerdown = (event) => (drawing.setPointerCapture(event.pointerId), paint(event));
  drawing.onpointermove = paint;
  drawing.onpointerup = () => set(grid.map((line) => line.join("")));
  draw();
  return html("div", { class: "field" }, drawing, brushes);
};
