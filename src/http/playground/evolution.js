// An arena from above, while it evolves.

import { canvas, DARK, html, label, points, tile } from "./dom.js";

/** @import { Json } from "./api.js" */

/** @type {Record<string, string>} */
const ARROWS = { right: "→", left: "←", down: "↓", up: "↑" };

/** Higher is lighter. @type {(board: Json) => SVGElement[]} */
export const layout = ({ cells, pieces }) =>
  points(cells[0].length, cells.length).flatMap(([x, y]) => {
    const { role, height, stairs, facing } = pieces[cells[y][x]];
    const byHeight = `hsl(${stairs ? 40 : 222} ${stairs ? 80 : 35}% ${Math.min(90, 22 + 26 * height)}%)`;
    const fill = role === "spawn" ? "#e8434f" : role === "border" ? "#1b2238" : byHeight;
    return [tile([x, y], 0.96, fill), ...(stairs ? [label([x, y], ARROWS[facing], DARK, 0.7)] : [])];
  });

/** @type {(progress: Json) => Element[]} */
export const progressView = ({ done, total, preview, backtracks }) => {
  if (!preview) {
    return [html("p", { class: "quiet" }, `Searching: ${backtracks} backtracks so far.`, html("br"), html("progress"))];
  }
  const drawing = canvas(preview.cells[0].length, preview.cells.length);
  drawing.append(...layout(preview));
  const caption = html("span", { class: "quiet" }, `Epoch ${done} of ${total}, fitness ${preview.fitness.toFixed(3)}`);
  return [drawing, html("progress", { value: done, max: total }), caption];
};
