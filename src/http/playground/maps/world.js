// Pans across an endless world. Each chunk in sight is asked for alone, from the middle outwards.

import { button, html, points, row } from "../dom.js";
import { report } from "../problems.js";
import { chunkJob, chunkPicture, latticeOf, worldOf } from "./chunks.js";

/** @import { Json } from "../api.js" */
/** @import { Point } from "../dom.js" */
/** @import { Drawing } from "./drawing.js" */

/** How many chunks' pictures the view's longer side holds. */
const NEAREST = 0.5;
const FURTHEST = 6;
/** Past this many, the chunks that are out of sight are forgotten. */
const MOST_KEPT = 64;
/** No view is wider than this many chunks each way from its middle, however thin they are. */
const REACH = 12;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** It outlasts the view, so that a change of settings shows the same place. The middle is a chunk and an offset from it
 * in chunks, since a far chunk's number leaves no digits for a fraction. */
const camera = {
  chunk: /** @type {Point} */ ([0, 0]),
  offset: /** @type {Point} */ ([0, 0]),
  span: 2.5,
  /** The job's `chunk` when it was last followed. */
  followed: "",
};

export class World {
  canvas = html("canvas", { class: "world", tabindex: 0, role: "application", "aria-label": "World" });
  readout = html("output");
  /** @type {Map<string, HTMLCanvasElement>} */
  pictures = new Map();
  /** Where each finger or the mouse was last. @type {Map<number, Point>} */
  pointers = new Map();
  isLoading = false;
  hasFailed = false;

  /** @param {Json} job @param {Json} level @param {Drawing} drawing @param {(job: Json) => void} open
   * @param {AbortSignal} signal */
  constructor(job, level, drawing, open, signal) {
    const world = worldOf(job, level);
    this.job = world.job;
    this.lattice = latticeOf(drawing.cells);
    this.signal = signal;
    const chunk = level.job.options.chunk ?? [0, 0];
    if (camera.followed !== String(chunk)) Object.assign(camera, { chunk, offset: [0, 0], followed: String(chunk) });
    this.listen();
    const without = world.leftOut.length > 0 ? ` A world does without: ${world.leftOut.join(", ")}.` : "";
    this.elements = [
      this.canvas,
      row(
        button("−", () => this.zoom(1.5), { "aria-label": "Zoom out" }),
        button("+", () => this.zoom(1 / 1.5), { "aria-label": "Zoom in" }),
        this.readout,
        button("Open this chunk", () => open(chunkJob(this.job, camera.chunk))),
      ),
      html("small", {}, `Drag, or use the arrows.${without}`),
    ];
  }

  listen() {
    const { canvas, pointers } = this;
    canvas.ariaBusy = "true";
    canvas.onpointerdown = ({ pointerId, clientX, clientY }) => {
      canvas.setPointerCapture(pointerId);
      pointers.set(pointerId, [clientX, clientY]);
    };
    canvas.onlostpointercapture = ({ pointerId }) => pointers.delete(pointerId);
    canvas.onpointermove = ({ pointerId, clientX, clientY }) => {
      const from = pointers.get(pointerId);
      if (!from) return;
      const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
      pointers.set(pointerId, [clientX, clientY]);
      if (!other) return this.pan([from[0] - clientX, from[1] - clientY]);
      const gap = Math.hypot(clientX - other[0], clientY - other[1]);
      this.zoom(Math.hypot(from[0] - other[0], from[1] - other[1]) / Math.max(1, gap));
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(1.2 ** Math.max(-1, Math.min(1, event.deltaY / 50)));
    }, { passive: false });
    canvas.onkeydown = (event) => {
      const arrow = ARROWS[event.key];
      const factor = { "-": 1.5, "+": 1 / 1.5, "=": 1 / 1.5 }[event.key];
      if ((!arrow && !factor) || event.ctrlKey || event.altKey || event.metaKey) return;
      event.preventDefault();
      if (factor) this.zoom(factor);
      else this.pan([arrow[0] * canvas.clientWidth / 8, arrow[1] * canvas.clientWidth / 8]);
    };
    const resizing = new ResizeObserver(() => this.update());
    resizing.observe(canvas);
    this.signal.addEventListener("abort", () => resizing.disconnect());
  }

  /** CSS pixels for each unit of a chunk's picture. */
  get scale() {
    return Math.max(this.canvas.clientWidth, this.canvas.clientHeight) / camera.span / Math.max(...this.lattice.size);
  }

  /** @param {Point} pixels */
  pan([right, lower]) {
    const { across, down } = this.lattice;
    const area = (across[0] * down[1] - across[1] * down[0]) * this.scale;
    const steps = [(right * down[1] - lower * down[0]) / area, (lower * across[0] - right * across[1]) / area];
    const moved = steps.map((step, axis) => camera.offset[axis] + step);
    camera.chunk = /** @type {Point} */ (moved.map((offset, axis) => camera.chunk[axis] + Math.round(offset)));
    camera.offset = /** @type {Point} */ (moved.map((offset) => offset - Math.round(offset)));
    this.update();
  }

  /** @param {number} factor */
  zoom(factor) {
    camera.span = Math.max(NEAREST, Math.min(FURTHEST, camera.span * factor));
    this.update();
  }

  /** From the back to the front, each with its picture's box in CSS pixels. */
  inSight() {
    const { lattice: { size, across, down }, scale, canvas: { clientWidth, clientHeight } } = this;
    const view = [clientWidth, clientHeight];
    const around = points(2 * REACH + 1, 2 * REACH + 1).map((point) => {
      const steps = point.map((step) => step - REACH);
      const [x, y] = steps.map((step, axis) => step - camera.offset[axis]);
      const away = view.map((_, axis) => (x * across[axis] + y * down[axis]) * scale);
      return {
        chunk: /** @type {Point} */ (steps.map((step, axis) => camera.chunk[axis] + step)),
        from: view.map((side, axis) => (side - size[axis] * scale) / 2 + away[axis]),
        to: view.map((side, axis) => (side + size[axis] * scale) / 2 + away[axis]),
        distance: Math.hypot(...away),
      };
    });
    return around.filter(({ from, to }) => view.every((side, axis) => from[axis] < side && to[axis] > 0));
  }

  update() {
    if (this.canvas.clientWidth === 0) return;
    this.draw();
    this.load();
  }

  draw() {
    const { canvas } = this;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    for (const { chunk, from, to } of this.inSight()) {
      const picture = this.pictures.get(String(chunk));
      if (!picture) continue;
      // Whole pixels leave no line between two chunks.
      const [left, top, right, bottom] = [...from, ...to].map((pixels) => Math.round(pixels * devicePixelRatio));
      context.imageSmoothingEnabled = right - left < picture.width;
      context.drawImage(picture, left, top, right - left, bottom - top);
    }
    this.readout.textContent = `chunk ${camera.chunk.join(", ")}`;
  }

  /** One at a time, so that one designer cannot fill the server's queue. */
  async load() {
    if (this.isLoading || this.hasFailed) return;
    this.isLoading = true;
    try {
      for (let next = this.nextMissing(); next; next = this.nextMissing()) {
        this.canvas.ariaBusy = "true";
        this.pictures.set(String(next), await chunkPicture(chunkJob(this.job, next), this.signal));
        this.forgetFar();
        this.draw();
      }
    } catch (error) {
      // What refuses one chunk refuses them all.
      this.hasFailed = true;
      if (!this.signal.aborted) report(error);
    }
    this.isLoading = false;
    this.canvas.ariaBusy = "false";
  }

  nextMissing() {
    const missing = this.inSight().filter(({ chunk }) => !this.pictures.has(String(chunk)));
    return missing.sort((a, b) => a.distance - b.distance).at(0)?.chunk;
  }

  forgetFar() {
    const wanted = new Set(this.inSight().map(({ chunk }) => String(chunk)));
    for (const key of this.pictures.keys()) {
      if (this.pictures.size > MOST_KEPT && !wanted.has(key)) this.pictures.delete(key);
    }
  }
}
