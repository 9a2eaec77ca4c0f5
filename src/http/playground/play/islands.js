// Nurikabe, its variants and Yin-Yang.

import { DARK, disc, label, points, same, tile } from "../dom.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */

/** @type {Record<string, string>} */
const NEXT = { "?": "#", "#": ".", ".": "?" };
/** @type {Record<string, string>} */
const FILLS = { "?": "#8e9bbd", "#": "#24457f", ".": "#f6e7bd", x: "none" };

export class Islands {
  help = "A press turns a cell to wall, to island, and back; drag to paint. By keyboard: arrows and space.";
  brush = "#";

  /** @param {Json} board */
  constructor(board) {
    this.board = board;
    /** @type {Json} */
    this.progress = { rows: [...board.givens] };
    /** @type {Point[]} */
    this.ashore = [...board.clues.map((/** @type {Json} */ { x, y }) => [x, y]), ...board.orbs];
    this.ashore.forEach((point) => this.write(point, "."));
  }

  /** @param {Point} point @param {string} symbol */
  write([x, y], symbol) {
    const { rows } = this.progress;
    rows[y] = rows[y].slice(0, x) + symbol + rows[y].slice(x + 1);
  }

  /** @param {Point} point */
  press(point) {
    this.brush = NEXT[this.progress.rows[point[1]][point[0]]] ?? "#";
    this.drag(point);
  }

  /** @param {Point} point */
  drag(point) {
    const isFree = this.board.givens[point[1]][point[0]] === "?" && !this.ashore.some((fixed) => same(fixed, point));
    if (isFree) this.write(point, this.brush);
  }

  isFull() {
    return !this.progress.rows.join("").includes("?");
  }

  draw() {
    const { width, height, givens, clues, orbs } = this.board;
    const cells = points(width, height);
    return [
      ...cells.map(([x, y]) => tile([x, y], 0.94, FILLS[this.progress.rows[y][x]])),
      ...cells.filter(([x, y]) => "#.".includes(givens[y][x])).map((point) => disc(point, 0.14, FILLS["?"])),
      ...orbs.map((/** @type {Point} */ orb) => disc(orb, 0.5, "#8b3fe8")),
      ...clues.map((/** @type {Json} */ { x, y, size }) => label([x, y], String(size), DARK, 0.48)),
    ];
  }
}
