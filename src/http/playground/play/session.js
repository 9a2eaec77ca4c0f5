// Plays any game by pointer and keyboard. The server judges it and gives the hints.

import { ask } from "../api.js";
import { ACCENT, button, canvas, frame, html, pointUnder, row, same, spaced, spotUnder } from "../dom.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */
/** @import { FlowGrid } from "./flow-grid.js" */

/**
 * @typedef {object} Game
 * @property {Json} progress A solution with parts missing, as /v1/hint takes it.
 * @property {string} help
 * @property {() => SVGElement[]} draw
 * @property {(point: Point) => void} press
 * @property {(point: Point) => void} [drag] The pointer has moved on by one cell.
 * @property {(key: string, cursor: Point) => boolean} [type] Says whether the key was the game's.
 * @property {string[]} [keypad] Keys that need a button, for those with no keyboard.
 * @property {string} [viewBox] For a game that draws beyond its board.
 * @property {FlowGrid} [grid] For a game whose cells may be hexes, or be joined by warps.
 * @property {() => boolean} isFull Whether it is worth a check.
 */

/** @type {Record<string, Point>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Session {
  /** @type {Point} */
  cursor = [0, 0];
  /** @type {Point[]} */
  marked = [];
  isHeld = false;
  /** The progress that the server last called a solution. */
  solved = "";

  /** @param {Json} level @param {Game} game */
  constructor({ job: { ruleset, revision }, board }, game) {
    // Hints come from the grader that graded the level.
    this.request = { ruleset, revision, board };
    this.game = game;
    this.history = [JSON.stringify(game.progress)];
    this.verdict = html("p", { class: "verdict", role: "status" }, game.help);
    const drawing = this.drawing = canvas(board.width, board.height, {
      tabindex: 0,
      role: "application",
      "aria-label": game.help,
      ...(game.viewBox && { viewBox: game.viewBox }),
    });
    drawing.onpointerdown = (event) => {
      if (!event.isPrimary) return;
      drawing.setPointerCapture(event.pointerId);
      drawing.classList.toggle("keyed", !!game.keypad);
      this.press(this.cellUnder(event));
    };
    drawing.onpointermove = (event) => drawing.hasPointerCapture(event.pointerId) && this.follow(this.cellUnder(event));
    // The first finger of a pinch was not meant as a move.
    drawing.onpointercancel = () => this.goBack(this.history.length - 1);
    drawing.onlostpointercapture = () => this.release();
    drawing.onkeydown = (event) =>
      !event.ctrlKey && !event.metaKey && !event.altKey && this.key(event.key) && event.preventDefault();
    const keypad = (game.keypad ?? []).map((key) => button(key, () => this.key(key)));
    const actions = row(
      button("Hint", () => this.hint()),
      button("Check", () => this.check()),
      button("Undo", () => this.goBack(Math.max(0, this.history.length - 2))),
      button("Restart", () => this.goBack(0)),
    );
    this.elements = [drawing, ...(keypad.length > 0 ? [row(...keypad)] : []), actions, this.verdict];
    this.draw();
  }

  draw() {
    const place = this.game.grid?.place ?? ((point) => point);
    const cursor = frame(place(this.cursor), this.isHeld ? "#fff" : ACCENT, { class: "cursor" });
    const marks = this.marked.map((point) => frame(place(point), "#fbd23c"));
    this.drawing.replaceChildren(...this.game.draw(), ...marks, cursor);
  }

  /** @param {MouseEvent} event */
  cellUnder(event) {
    return this.game.grid?.cellAt(spotUnder(this.drawing, event)) ?? pointUnder(this.drawing, event);
  }

  /** @param {string} text @param {string} mood @param {Point[]} cells */
  say(text, mood = "", cells = []) {
    [this.verdict.textContent, this.verdict.className, this.marked] = [text, `verdict ${mood}`, cells];
    this.draw();
  }

  sayState() {
    if (JSON.stringify(this.game.progress) === this.solved) this.say("Solved!", "good");
    else this.say(this.game.help);
  }

  saySolved() {
    this.solved = JSON.stringify(this.game.progress);
    this.sayState();
  }

  /** The verdict follows the board, however it got there: by a move, a path drawn again or an undo. */
  judge() {
    this.sayState();
    if (this.game.isFull() && JSON.stringify(this.game.progress) !== this.solved) this.check();
  }

  /** @param {Point} point */
  isOnBoard([x, y]) {
    return x >= 0 && y >= 0 && x < this.request.board.width && y < this.request.board.height;
  }

  /** @param {Point} point */
  press(point) {
    if (!this.isOnBoard(point)) return;
    [this.cursor, this.isHeld] = [point, true];
    this.game.press(point);
    this.sayState();
  }

  /** A pointer cannot follow a path through a warp, so it lets go there. @param {Point} point */
  follow(point) {
    if (!this.game.grid?.warpTo(point)) return this.moveTo(point);
    if (!this.isHeld) return;
    this.moveTo(point);
    this.release();
  }

  /** A quick pointer skips cells, so it is followed one step at a time. @param {Point} point */
  moveTo(point) {
    const [target, farEnd] = this.game.grid?.warpTo(point) ?? [point];
    while (this.isOnBoard(target) && !same(this.cursor, target)) {
      const [[x, y], across, down] = [this.cursor, target[0] - this.cursor[0], target[1] - this.cursor[1]];
      if (this.game.grid?.isHex) this.stepTo(this.game.grid.towards(this.cursor, target));
      else this.stepTo(Math.abs(across) >= Math.abs(down) ? [x + Math.sign(across), y] : [x, y + Math.sign(down)]);
    }
    if (farEnd) this.stepTo(farEnd);
  }

  /** @param {Point} point */
  stepTo(point) {
    this.cursor = point;
    if (this.isHeld) this.game.drag?.(point);
    this.draw();
  }

  release() {
    const wasHeld = this.isHeld;
    this.isHeld = false;
    if (this.remember() || wasHeld) this.judge();
    this.draw();
  }

  /** Says whether anything has changed. */
  remember() {
    const now = JSON.stringify(this.game.progress);
    return now !== this.history.at(-1) && this.history.push(now) > 0;
  }

  /** @param {number} index */
  goBack(index) {
    this.history.length = index + 1;
    this.game.progress = JSON.parse(this.history[index]);
    this.judge();
  }

  /** Says whether the key meant something. @param {string} key */
  key(key) {
    if (this.game.type?.(key, this.cursor)) {
      this.release();
      return true;
    }
    const slanted = this.game.grid?.slant(this.cursor, key);
    if (slanted) this.moveTo(slanted);
    else if (key in ARROWS) this.moveTo([this.cursor[0] + ARROWS[key][0], this.cursor[1] + ARROWS[key][1]]);
    else if (key === " " || key === "Enter") this.isHeld ? this.release() : this.press(this.cursor);
    else if (key === "h") this.hint();
    else if (key === "z") this.goBack(Math.max(0, this.history.length - 2));
    else return false;
    this.drawing.classList.toggle("keyed", !!this.game.drag || !!this.game.keypad);
    return true;
  }

  /** An answer that comes after the player has moved on is dropped.
   * @param {string} route @param {string} field @param {(answer: Json) => void} use */
  async consult(route, field, use) {
    const asked = JSON.stringify(this.game.progress);
    try {
      const answer = await ask(route, { ...this.request, [field]: this.game.progress });
      if (asked === JSON.stringify(this.game.progress)) use(answer);
    } catch (error) {
      this.say(/** @type {Error} */ (error).message, "bad");
    }
  }

  check() {
    return this.consult("v1/check", "solution", ({ valid, violations: [first] }) => {
      if (valid) this.saySolved();
      else this.say(`Not yet: ${spaced(first.rule)}.`, "bad", first.cells);
    });
  }

  hint() {
    return this.consult("v1/hint", "progress", ({ kind, reason, technique, cells, progress }) => {
      this.game.progress = progress;
      this.remember();
      if (kind === "solved") this.saySolved();
      else if (kind === "mistake") this.say(reason, "bad", cells);
      else this.say(technique ? `${reason} (${spaced(technique)})` : reason, "", cells);
    });
  }
}
