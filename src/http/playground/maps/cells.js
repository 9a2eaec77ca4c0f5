// A map's cells from above, to be pinned: squares, hexes, staggered diamonds, or one layer of cubes.

import { FLOOR, label, LIGHT, points, svg } from "../dom.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */
/** @import { Sprite } from "./drawing.js" */

/** Each grid's cell, about its middle, and the distance between lines. All are for staggered rows.
 * @type {Record<string, {corners: Point[], step: number}>} */
const SHAPES = {
  square: { corners: [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]], step: 1 },
  hex: {
    corners: [[0, -0.577], [0.5, -0.289], [0.5, 0.289], [0, 0.577], [-0.5, 0.289], [-0.5, -0.289]],
    step: 0.866,
  },
  diamond: { corners: [[0, -0.5], [0.5, 0], [0, 0.5], [-0.5, 0]], step: 0.5 },
};

export class Cells {
  /** @param {Json} board */
  constructor(board) {
    this.board = board;
    this.shape = SHAPES[board.grid ?? "square"];
    const [along, lines] = this.asRows([board.width, board.height]);
    /** The width and height of them all, in cells. */
    this.extent = this.asRows([along + (board.grid ? 0.5 : 0), (lines - 1) * this.shape.step + 1]);
  }

  /** Swaps x and y if columns are staggered. @type {(point: Point) => Point} */
  asRows = ([x, y]) => (this.board.stagger?.columns ? [y, x] : [x, y]);

  /** The top left corner of the unit square about a cell's middle. @type {(point: Point) => Point} */
  place = (point) => {
    const [along, line] = this.asRows(point);
    const isShifted = this.board.grid && (line % 2 === 0) === !!this.board.stagger?.even;
    return this.asRows([along + (isShifted ? 0.5 : 0), line * this.shape.step]);
  };

  /** The cell whose middle is nearest, unless the spot is off the map. @type {(spot: Point) => Point | undefined} */
  at = ([x, y]) => {
    /** @param {Point} point */
    const distance = (point) => Math.hypot(this.place(point)[0] + 0.5 - x, this.place(point)[1] + 0.5 - y);
    const [along, across] = this.asRows([x, y]);
    const near = points(3, 3).map(([first, second]) =>
      this.asRows([Math.floor(along) + first - 1, Math.round((across - 0.5) / this.shape.step) + second - 1])
    );
    const [column, row] = near.reduce((best, point) => (distance(point) < distance(best) ? point : best));
    return column >= 0 && row >= 0 && column < this.board.width && row < this.board.height ? [column, row] : undefined;
  };

  /** @type {(point: Point, attributes: Record<string, string | number>) => SVGElement} */
  outline = (point, attributes) => {
    const [x, y] = this.place(point);
    const corners = this.shape.corners.map(this.asRows).map(([across, down]) => [x + 0.5 + across, y + 0.5 + down]);
    return svg("polygon", { points: corners.join(" "), ...attributes });
  };

  /** Each entry is drawn once, where cell [0, 0] stands. @param {(Sprite | undefined)[]} sprites @param {number} layer */
  draw(sprites, layer) {
    const { legend, width, height, layers, cells } = this.board;
    /** @type {number[][]} */
    const rows = layers?.[layer] ?? cells;
    const [left, top] = this.place([0, 0]);
    const [across, down] = this.asRows([1, this.board.grid === "hex" ? 1.155 : 1]);
    const box = { x: left + (1 - across) / 2, y: top + (1 - down) / 2, width: across, height: down };
    /** @param {number} entry */
    const define = (entry) => {
      const { picture, colour } = sprites[entry] ?? {};
      const name = legend[entry];
      return svg(
        "g",
        { id: `entry-${entry}` },
        svg("title", {}, name),
        this.outline([0, 0], { fill: colour ?? FLOOR, stroke: "#0004", "stroke-width": 0.03 }),
        picture && svg("image", { href: picture, ...box }),
        !picture && label([left, top], name, colour ? LIGHT : "#fff5", Math.min(0.5, 1.2 / name.length)),
      );
    };
    const group = svg("g", {}, svg("defs", {}, ...[...new Set(rows.flat())].map(define)));
    for (const point of points(width, height)) {
      const [x, y] = this.place(point);
      group.append(svg("use", { href: `#entry-${rows[point[1]][point[0]]}`, x: x - left, y: y - top }));
    }
    return group;
  }
}
