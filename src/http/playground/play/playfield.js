// Field, Maze and Sokoban.

import { ACCENT, DARK, disc, FLOOR, frame, label, LIGHT, points, same, tile, WALL } from "../dom.js";
import { ARROWS } from "./session.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */
/** @typedef {{player: Point, boxes: Point[]}} Position */

const GOAL = "#1fa971";
/** @type {Record<string, Point>} */
const MOVES = { l: ARROWS.ArrowLeft, r: ARROWS.ArrowRight, u: ARROWS.ArrowUp, d: ARROWS.ArrowDown };

export class Playfield {
  help = "Press a cell to walk there, or a box beside you to push it. By keyboard: arrows, and z to undo.";
  /** @type {Json} */
  progress = { moves: "" };

  /** @param {Json} board */
  constructor(board) {
    this.board = board;
    this.viewBox = `-1.1 -1.1 ${board.width + 2.2} ${board.height + 2.2}`;
  }

  /** @type {(symbols: string) => Point[]} */
  holding = (symbols) =>
    points(this.board.width, this.board.height).filter(([x, y]) => symbols.includes(this.board.rows[y][x]));

  /** @type {(from: Position, move: string) => Position | undefined} */
  step = ({ player: [x, y], boxes }, move) => {
    const [across, down] = MOVES[move.toLowerCase()];
    const [player, beyond] = [1, 2].map((far) => /** @type {Point} */ ([x + far * across, y + far * down]));
    /** @type {(point: Point) => boolean} */
    const isFloor = ([x, y]) => !"#D".includes(this.board.rows[y]?.[x] ?? "#");
    const isPush = boxes.some((box) => same(box, player));
    if (!isFloor(player) || (isPush && (!isFloor(beyond) || boxes.some((box) => same(box, beyond))))) return undefined;
    return { player, boxes: isPush ? boxes.map((box) => (same(box, player) ? beyond : box)) : boxes };
  };

  /** @returns {Position} */
  get position() {
    const start = { player: this.holding("@+")[0], boxes: this.holding("$*") };
    return [...this.progress.moves].reduce((position, move) => this.step(position, move) ?? position, start);
  }

  /** Takes the shortest walk there. Only a first step may push. @param {Point} point */
  press(point) {
    const start = this.position;
    const [walks, seen] = [[{ position: start, moves: "" }], new Set([String(start.player)])];
    for (const { position, moves } of walks) {
      if (same(position.player, point)) return void (this.progress = { moves: this.progress.moves + moves });
      for (const move of Object.keys(MOVES)) {
        const next = this.step(position, move);
        const isAllowed = next && (next.boxes === start.boxes || (!moves && same(next.player, point)));
        if (!isAllowed || seen.has(String(next.player))) continue;
        seen.add(String(next.player));
        walks.push({ position: next, moves: moves + move });
      }
    }
  }

  /** @param {string} key */
  type(key) {
    const move = Object.keys(MOVES).find((move) => MOVES[move] === ARROWS[key]);
    if (move && this.step(this.position, move)) this.progress = { moves: this.progress.moves + move };
    return !!move;
  }

  isFull() {
    const { player: [x, y], boxes } = this.position;
    if (boxes.length > 0) return boxes.every(([x, y]) => ".*+".includes(this.board.rows[y][x]));
    return this.holding("D").some(([left, top]) => Math.abs(left - x) + Math.abs(top - y) === 1);
  }

  /** The walls that touch the floor, those beyond the rows included. @param {Point[]} floor @returns {Point[]} */
  wallsRound(floor) {
    const near = floor.flatMap(([x, y]) => points(3, 3).map(([across, down]) => [x + across - 1, y + down - 1]));
    const walls = near.filter(([x, y]) => (this.board.rows[y]?.[x] ?? "#") === "#");
    return [...new Map(walls.map(([x, y]) => [`${x},${y}`, /** @type {Point} */ ([x, y])])).values()];
  }

  draw() {
    const { player, boxes } = this.position;
    const floor = this.holding("-@D$.*+");
    return [
      ...floor.map((point) => tile(point, 0.96, FLOOR)),
      ...this.wallsRound(floor).map((point) => tile(point, 1.02, WALL)),
      ...this.holding(".*+").map((point) => frame(point, GOAL)),
      ...this.holding("D").flatMap((point) => [tile(point, 0.8, GOAL), label(point, "D", LIGHT)]),
      ...boxes.flatMap((box) => [tile(box, 0.66, "#fb8f2e"), tile(box, 0.38, "#b85f16")]),
      disc(player, 0.64, ACCENT),
      disc(player, 0.24, DARK),
    ];
  }
}
