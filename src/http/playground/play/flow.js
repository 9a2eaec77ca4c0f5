// Flow, with bridges, walls, warps or hexes.

import { colour, DARK, disc, FLOOR, label, line, points, same, WALL } from "../dom.js";
import { FlowGrid } from "./flow-grid.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */

export class Flow {
  help = "Drag from a dot to its twin. By keyboard: arrows move, and space takes hold or lets go.";
  /** The index of the path in hand. */
  held = -1;

  /** @param {Json} board */
  constructor(board) {
    this.board = board;
    this.grid = new FlowGrid(board);
    this.viewBox = this.grid.viewBox;
    if (board.warps) this.help += " Drag out through a gap in the rim, and take the path up on the far side.";
    if (this.grid.isHex) this.help += " Home, End, Page Up and Page Down move at a slant.";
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

  /** A hint may add a second piece of a flow, from its other dot. @type {(path: Point[]) => number} */
  flowOf = (path) => this.ownerOfDot(path[0]);

  /** @type {(path: Point[]) => boolean} */
  isJoined = (path) => path.length > 1 && this.ownerOfDot(path[path.length - 1]) >= 0;

  /** @param {Point} point */
  press(point) {
    const dot = this.ownerOfDot(point);
    this.held = dot >= 0 ? dot : this.paths.findIndex((path) => path.some((cell) => same(cell, point)));
    if (dot >= 0) {
      this.paths.filter((path) => this.flowOf(path) === dot).forEach((path) => (path.length = 0));
      this.paths[dot] = [point];
    } else if (this.held >= 0) {
      this.paths[this.held].length = this.paths[this.held].findIndex((cell) => same(cell, point)) + 1;
    }
  }

  /** @param {Point} point */
  drag(point) {
    const path = this.paths[this.held];
    if (!path?.length) return;
    const [last, before] = [path[path.length - 1], path[path.length - 2]];
    if (same(point, before)) return void path.pop();
    if (!this.grid.canStep(last, point)) return;
    const isAcross = point[1] === last[1];
    const turnsOnBridge = this.isIn("bridges", last) && isAcross !== (before[1] === last[1]);
    if (turnsOnBridge || this.isIn("holes", point) || ![-1, this.flowOf(path)].includes(this.ownerOfDot(point))) return;
    /** A bridge has two lanes, and only the one in use is in the way. @type {(other: Point[]) => number} */
    const meeting = (other) =>
      other.findIndex((cell, index) =>
        same(cell, point) && (!this.isIn("bridges", point) || isAcross === (other[index - 1][1] === cell[1]))
      );
    if (meeting(path) >= 0) return void (path.length = meeting(path) + 1);
    if (this.isJoined(path)) return;
    const met = this.paths.find((other) => meeting(other) >= 0);
    if (met && this.flowOf(met) === this.flowOf(path)) {
      path.push(...met.slice(0, meeting(met) + 1).reverse());
      return void (met.length = 0);
    }
    met?.splice(meeting(met));
    path.push(point);
  }

  isFull() {
    return this.paths.filter(this.isJoined).length === this.ends.length;
  }

  draw() {
    const cells = points(this.board.width, this.board.height).filter((point) => !this.isIn("holes", point));
    /** @type {(path: Point[]) => string} */
    const ink = (path) => colour(this.flowOf(path));
    /** @type {(bridge: Point) => SVGElement[]} */
    const deck = ([x, y]) => {
      const over = this.paths.find((path) =>
        path.some((cell, index) => same(cell, [x, y]) && path[index - 1][1] === y)
      );
      /** @type {(reach: number, width: number, stroke: string) => SVGElement} */
      const span = (reach, width, stroke) => line([[x - reach, y], [x + reach, y]], width, stroke);
      return [span(0.14, 0.62, WALL), span(0.24, 0.48, FLOOR), ...(over ? [span(0.35, 0.3, ink(over))] : [])];
    };
    return [
      ...cells.map((point) => this.grid.cell(point, FLOOR)),
      ...this.paths.flatMap((path) => path.map((point) => this.grid.cell(point, `${ink(path)}28`))),
      ...this.grid.borders(),
      ...this.paths.flatMap((path) => this.grid.pipes(path, 0.3, ink(path))),
      ...this.board.bridges.flatMap(deck),
      ...this.ends.flatMap((pair, flow) =>
        pair.map(this.grid.place).flatMap((end) => [
          disc(end, 0.7, colour(flow)),
          label(end, flow < 26 ? String.fromCharCode(65 + flow) : String(flow), DARK, 0.36),
        ])
      ),
    ];
  }
}
