// Strimko.

import { colour, DARK, disc, FLOOR, label, LIGHT, line } from "../dom.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */

export class Strimko {
  help = "Pick a circle, by pointer or arrows, then its number. Backspace clears it.";

  /** @param {Json} board */
  constructor(board) {
    this.board = board;
    /** @type {Json} */
    this.progress = { grid: structuredClone(board.givens) };
    this.keypad = [...Array.from({ length: board.width }, (_, index) => String(index + 1)), "Clear"];
  }

  /** The cursor is the choice of circle, so a press has nothing more to do. */
  press() {}

  /** On the largest board, 0 stands for 10. @param {string} key @param {Point} cursor */
  type(key, [x, y]) {
    const typed = key === "0" && this.board.width === 10 ? "10" : key;
    if (![...this.keypad, "0", "Backspace", "Delete"].includes(typed)) return false;
    this.progress.grid[y][x] = this.board.givens[y][x] || Number(typed) || 0;
    return true;
  }

  isFull() {
    return !this.progress.grid.flat().includes(0);
  }

  draw() {
    /** @type {Point[][]} */
    const streams = this.board.streams;
    /** @type {(point: Point, stream: number) => SVGElement[]} */
    const circle = ([x, y], stream) => {
      const [face, ink] = this.board.givens[y][x] ? [LIGHT, DARK] : [FLOOR, LIGHT];
      return [
        disc([x, y], 0.7, colour(stream)),
        disc([x, y], 0.57, face),
        label([x, y], String(this.progress.grid[y][x] || ""), ink, 0.36),
      ];
    };
    return [
      ...streams.flatMap((stream, index) => [line(stream, 0.2, DARK), line(stream, 0.11, colour(index))]),
      ...streams.flatMap((stream, index) => stream.flatMap((point) => circle(point, index))),
    ];
  }
}
