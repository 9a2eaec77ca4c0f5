// Where the cells of a Flow board lie, and which are neighbours: on squares or hexes, with walls and warps.

import { FLOOR, line, points, same, svg, tile } from "../dom.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */

/** The distance between two rows of hexes that are one cell wide, and from the middle of one to its point. */
const [HEX_ROW, HEX_RADIUS] = [0.866, 0.577];
const HEXAGON = [[0, -1], [0.5, -0.5], [0.5, 0.5], [0, 1], [-0.5, 0.5], [-0.5, -0.5]];
/** The corners of a numeric keypad. @type {Record<string, Point>} */
const SLANTS = { Home: [-0.5, -1], PageUp: [0.5, -1], End: [-0.5, 1], PageDown: [0.5, 1] };
const WALL_INK = "#dfe5f5";

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(pairs: Point[][], a: Point, b: Point) => boolean} */
const joins = (pairs, a, b) => pairs.some((pair) => [a, b].every((end) => pair.some((cell) => same(cell, end))));

export class FlowGrid {
  /** @param {Json} board */
  constructor({ width, height, grid, walls = [], warps = [] }) {
    this.width = width;
    this.height = height;
    this.isHex = grid === "hex";
    /** @type {Point[][]} */
    this.walls = walls;
    /** Each in both directions. @type {Point[][]} */
    this.warps = warps.flatMap((/** @type {Point[]} */ [a, b]) => [[a, b], [b, a]]);
    this.viewBox = this.isHex ? `-0.3 -0.3 ${width + 1.1} ${(height - 1) * HEX_ROW + 1.6}` : undefined;
  }

  /** The square cell that would have the same middle. @type {(point: Point) => Point} */
  place = ([x, y]) => this.isHex ? [x + (y & 1) / 2, y * HEX_ROW] : [x, y];

  /** @type {(point: Point, target: Point) => Point} */
  nearestAround = ([x, y], target) =>
    points(3, 3).map(([across, down]) => /** @type {Point} */ ([x + across - 1, y + down - 1]))
      .filter((cell) => distance(this.place(cell), this.place([x, y])) < 1.1)
      .reduce((a, b) => distance(this.place(a), target) < distance(this.place(b), target) ? a : b);

  /** The cell at a spot of the drawing, which may be off the board. @type {(spot: Point) => Point} */
  cellAt = ([x, y]) =>
    this.isHex
      ? this.nearestAround([Math.floor(x), Math.round((y - 0.5) / HEX_ROW)], [x - 0.5, y - 0.5])
      : [Math.floor(x), Math.floor(y)];

  /** The next cell on the way to another. @type {(from: Point, to: Point) => Point} */
  towards = (from, to) => {
    const [x, y] = this.nearestAround(from, this.place(to));
    return [Math.min(Math.max(x, 0), this.width - 1), y];
  };

  /** The cell that a key for a slanting step leads to. @type {(from: Point, key: string) => Point | undefined} */
  slant = ([x, y], key) =>
    this.isHex && key in SLANTS ? [Math.floor(x + (y & 1) / 2 + SLANTS[key][0]), y + SLANTS[key][1]] : undefined;

  /** The near and the far end of the warp that leads to a cell off the board. @type {(point: Point) => Point[] | undefined} */
  warpTo = (point) =>
    this.warps.find(([near, far]) =>
      [0, 1].every((axis) => Math.sign(point[axis] - near[axis]) === Math.sign(near[axis] - far[axis]))
    );

  /** @type {(a: Point, b: Point) => boolean} */
  touch = (a, b) => Math.abs(distance(this.place(a), this.place(b)) - 1) < 0.1;

  /** @type {(a: Point, b: Point) => boolean} */
  canStep = (a, b) => !same(a, b) && (this.touch(a, b) ? !joins(this.walls, a, b) : joins(this.warps, a, b));

  /** @type {(point: Point, fill: string) => SVGElement} */
  cell = (point, fill) => {
    if (!this.isHex) return tile(point, 0.94, fill);
    const [x, y] = this.place(point);
    const corners = HEXAGON.map(([across, down]) => [x + 0.5 + 0.94 * across, y + 0.5 + 0.94 * HEX_RADIUS * down]);
    return svg("polygon", { points: corners.join(" "), fill });
  };

  /** A path, which runs out through the rim at a warp. @type {(path: Point[], width: number, stroke: string) => SVGElement[]} */
  pipes = (path, width, stroke) => {
    /** @type {(near: Point, far: Point) => Point} */
    const mouth = ([x, y], far) => [x + 0.62 * Math.sign(x - far[0]), y + 0.62 * Math.sign(y - far[1])];
    /** @type {Point[][]} */
    const stretches = [[]];
    path.forEach((point, index) => {
      if (index > 0 && !this.touch(path[index - 1], point)) {
        stretches[0].push(mouth(path[index - 1], point));
        stretches.unshift([mouth(point, path[index - 1])]);
      }
      stretches[0].push(this.place(point));
    });
    return stretches.map((stretch) => line(stretch, width, stroke));
  };

  /** The walls, and a rim that is open at the warps. */
  borders() {
    if (this.walls.length + this.warps.length === 0) return [];
    const rim = /** @type {Point[][]} */ ([
      ...points(1, this.height).flatMap(([, y]) => [[[0, y], [-1, y]], [[this.width - 1, y], [this.width, y]]]),
      ...points(this.width, 1).flatMap(([x]) => [[[x, 0], [x, -1]], [[x, this.height - 1], [x, this.height]]]),
    ]);
    /** @type {(pair: Point[]) => Point[]} */
    const side = ([a, b]) =>
      [-1, 1].map((way) => [(a[0] + b[0] + way * (a[1] - b[1])) / 2, (a[1] + b[1] + way * (a[0] - b[0])) / 2]);
    return [
      ...this.warps.flatMap((warp) => this.pipes(warp, 0.34, FLOOR)),
      ...[...this.walls, ...rim.filter(([, beyond]) => !this.warpTo(beyond))]
        .map((pair) => line(side(pair), 0.12, WALL_INK)),
    ];
  }
}
