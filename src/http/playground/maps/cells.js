// Where the cells of a board lie in its picture: squares, hexes or diamonds. A cell is one unit wide.

import { points } from "../dom.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */

export class Cells {
  /** @param {Json} board @param {Json} shape The fields of a Tiled map that give the shape of its cells. */
  constructor(board, { orientation, tilewidth = 1, tileheight = 1, hexsidelength = 0 } = {}) {
    this.board = board;
    this.points = points(board.width, board.height);
    this.isIsometric = orientation === "isometric";
    // Tiled rounds a staggered cell down to even sides.
    const [width, height] = [tilewidth, tileheight].map((side) => (board.grid ? side - side % 2 : side));
    /** Of the box round a cell. @type {Point} */
    this.size = [1, height / width];
    const [along, across] = this.asRows(this.size);
    const side = board.grid === "hex" ? hexsidelength : 0;
    const cap = Math.trunc((this.asRows([width, height])[1] - side) / 2) / width;
    /** The distance between two staggered lines. */
    this.step = cap + side / width;
    /** @type {Point[]} */
    const outline = board.grid || this.isIsometric
      ? [[along / 2, 0], [along, cap], [along, across - cap], [along / 2, across], [0, across - cap], [0, cap]]
      : [[0, 0], [along, 0], [along, across], [0, across]];
    /** Of a cell, within its box. */
    this.corners = outline.map(this.asRows);
    /** @param {number} axis */
    const reach = (axis) => this.points.reduce((most, point) => Math.max(most, this.corner(point)[axis]), 0);
    /** Of the whole board. @type {Point} */
    this.extent = [reach(0) + this.size[0], reach(1) + this.size[1]];
  }

  /** Swaps x and y if columns are staggered, so that the rest can be written for rows. @type {(point: Point) => Point} */
  asRows = ([x, y]) => (this.board.stagger?.columns ? [y, x] : [x, y]);

  /** The top left corner of a cell's box. @param {Point} point @returns {Point} */
  corner([x, y]) {
    const { board: { grid, stagger, height }, size } = this;
    if (this.isIsometric) return [(x - y + height - 1) / 2, (x + y) * size[1] / 2];
    if (!grid) return [x, y * size[1]];
    const [along, line] = this.asRows([x, y]);
    const shift = (line % 2 === 0) === !!stagger?.even ? 0.5 : 0;
    return this.asRows([(along + shift) * this.asRows(size)[0], line * this.step]);
  }

  /** @param {Point} point @returns {Point[]} */
  outline(point) {
    const [left, top] = this.corner(point);
    return this.corners.map(([x, y]) => [left + x, top + y]);
  }

  /** The cell that holds a spot, which then lies on the same side of each of its edges. @param {Point} spot */
  at([x, y]) {
    return this.points.find((point) => {
      const sides = this.outline(point).map(([fromX, fromY], index, all) => {
        const [toX, toY] = all[(index + 1) % all.length];
        return (toX - fromX) * (y - fromY) - (toY - fromY) * (x - fromX);
      });
      return sides.every((side) => side > -1e-9) || sides.every((side) => side < 1e-9);
    });
  }
}
