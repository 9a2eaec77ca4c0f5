// Flow and Bridges.

import { colour, DARK, disc, FLOOR, label, line, points, same, tile, WALL } from "../dom.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */

export class Flow {
  help = "Drag from a dot to its twin. By keyboard: arrows move, and space takes hold or lets go.";
  /** The index of the path in hand. */
  held = -1;

  /** @param {Json} board */
  constructor(board) {
    this.board = board;
    /** @type {Point[][]} */
    this.ends = board.endpoints;
    /** @type {Json} */
    this.progress = { paths: this.ends.map(() => []) };
  }

  /** @returns {Point[][]} */
  get paths() {
    return this.progress.paths;
  }

  /** @type {(list: "holes" | "bridges", point: Point) => boolean} */
  isIn = (list, point) => this.board[list].some((/** @type {Point} */ other) => same(other, point));

  /** @type {(point: Point) => number} */
  ownerOfDot = (point) => this.ends.findIndex((pair) => pair.some((end) => same(end, point)));

  /** @type {(path: Point[]) => boolean} */
  isJoined = (path) => path.length > 1 && this.ownerOfDot(path[path.length - 1]) >= 0;

  /** @param {Point} point */
  press(point) {
    const dot = this.ownerOfDot(point);
    this.held = dot >= 0 ? dot : this.paths.findIndex((path) => path.some((cell) => same(cell, point)));
    if (dot >= 0) this.paths[dot] = [point];
    else if (this.held >= 0) {
      this.paths[this.held].length = this.paths[this.held].findIndex((cell) => same(cell, point)) + 1;
    }
  }

  /** @param {Point} point */
  drag(point) {
    const path = this.paths[this.held];
    if (!path?.length) return;
    const [last, before] = [path[path.length - 1], path[path.length - 2]];
    if (same(point, before)) return void path.pop();
    if (Math.abs(point[0] - last[0]) + Math.abs(point[1] - last[1]) !== 1) return;
    const isAcross = point[1] === last[1];
    const turnsOnBridge = this.isIn("bridges", last) && isAcross !== (before[1] === last[1]);
    if (turnsOnBridge || this.isIn("holes", point) || ![-1, this.held].includes(this.ownerOfDot(point))) return;
    /** A bridge has two lanes, and only the one in use is in the way. @type {(other: Point[]) => number} */
    const meeting = (other) =>
      other.findIndex((cell, index) =>
        same(cell, point) && (!this.isIn("bridges", point) || isAcross === (other[index - 1][1] === cell[1]))
      );
    if (meeting(path) >= 0) return void (path.length = meeting(path) + 1);
    if (this.isJoined(path)) return;
    this.paths.filter((other) => meeting(other) >= 0).forEach((other) => (other.length = meeting(other)));
    path.push(point);
  }

  isFull() {
    return this.paths.every(this.isJoined);
  }

  draw() {
    const cells = points(this.board.width, this.board.height).filter((point) => !this.isIn("holes", point));
    /** @type {(bridge: Point) => SVGElement[]} */
    const deck = ([x, y]) => {
      const over = this.paths.findIndex((path) =>
        path.some((cell, index) => same(cell, [x, y]) && path[index - 1][1] === y)
      );
      /** @type {(reach: number, width: number, stroke: string) => SVGElement} */
      const span = (reach, width, stroke) => line([[x - reach, y], [x + reach, y]], width, stroke);
      return [span(0.14, 0.62, WALL), span(0.24, 0.48, FLOOR), ...(over >= 0 ? [span(0.35, 0.3, colour(over))] : [])];
    };
    return [
      ...cells.map((point) => tile(point, 0.94, FLOOR)),
      ...this.paths.flatMap((path, flow) => path.map((point) => tile(point, 0.94, `${colour(flow)}28`))),
      ...this.paths.map((path, flow) => line(path, 0.3, colour(flow))),
      ...this.board.bridges.flatMap(deck),
      ...this.ends.flatMap((pair, flow) =>
        pair.flatMap((
          end,
        ) => [
          disc(end, 0.7, colour(flow)),
          label(end, flow < 26 ? String.fromCharCode(65 + flow) : String(flow), DARK, 0.36),
        ])
      ),
    ];
  }
}
