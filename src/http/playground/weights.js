// A slider for each tile's weight.

import { button, html, row } from "./dom.js";
import { field } from "./fields.js";

/** @import { Json } from "./api.js" */
/** @import { Setter } from "./fields.js" */

const DECADES = 2;
/** The rest are behind a button, since a tile set may have thousands. */
const FIRST_SLIDERS = 12;

/** From 0, through a hundredth of the usual weight, to a hundred times it.
 * @type {(name: string, usual: number, value: number, set: Setter) => HTMLElement} */
const slider = (name, usual, value, set) => {
  const middle = usual || 1;
  const shown = html("output", {}, String(Number(Number(value).toPrecision(4))));
  const weight = () => {
    if (+input.value === -DECADES) return 0;
    return +input.value === 0 ? middle : Number((middle * 10 ** +input.value).toPrecision(2));
  };
  /** @type {HTMLInputElement} */
  const input = html("input", {
    type: "range",
    min: -DECADES,
    max: DECADES,
    step: 0.05,
    value: Math.max(-DECADES, Math.log10(value / middle)),
    oninput: () => (shown.textContent = String(weight())),
    onchange: () => set(weight()),
  });
  const labelled = field(["weights", name], input);
  labelled.firstElementChild?.append(shown);
  return labelled;
};

export class Weights {
  element = html("div", { "data-field": "weights" });
  /** The weight in the middle of each slider. @type {Map<string, number>} */
  usual = new Map();
  /** Each tile's picture, once it has stood in a map. @type {Map<string, string>} */
  pictures = new Map();
  showsAll = false;

  /** @param {Json} job @param {(...path: string[]) => Setter} setter */
  constructor(job, setter) {
    this.job = job;
    this.setter = setter;
    this.build();
  }

  /** @param {string} name */
  isSet = (name) => Object.hasOwn(this.job.weights ?? {}, name);

  /** Sliders are made anew only when their middles change, so that the one in use keeps the focus.
   * @param {Map<string, number>} weights A ruleset's, or those that a level was made with. */
  show(weights) {
    const usual = [...weights].map((
      [name, weight],
    ) => /** @type {[string, number]} */ ([name, this.isSet(name) ? this.usual.get(name) ?? weight : weight]));
    if (JSON.stringify(usual) === JSON.stringify([...this.usual])) return;
    this.usual = new Map(usual);
    this.pictures.clear();
    this.build();
  }

  /** A name such as "30+0+145h" says little without its picture. @param {[string, string][]} pictures */
  showPictures(pictures) {
    this.pictures = new Map([...this.pictures, ...pictures]);
    for (const label of this.element.querySelectorAll("label")) {
      const src = this.pictures.get(label.htmlFor.slice("field-weights.".length));
      label.querySelector("img")?.remove();
      if (src) label.prepend(html("img", { class: "sprite", src, alt: "" }));
    }
  }

  build() {
    const shown = [...this.usual].filter(([name], index) => this.showsAll || index < FIRST_SLIDERS || this.isSet(name));
    const sliders = shown.map(([name, usual]) =>
      slider(name, usual, this.isSet(name) ? this.job.weights[name] : usual, this.setter("weights", name))
    );
    const reset = () => {
      this.setter("weights")(undefined);
      this.build();
    };
    const showAll = () => {
      this.showsAll = true;
      this.build();
    };
    const buttons = row(
      button("Reset weights", reset),
      shown.length < this.usual.size && button(`Show all ${this.usual.size}`, showAll),
    );
    const panel = html("details", { open: true }, html("summary", {}, "Weights"), ...sliders, buttons);
    const isNeeded = shown.length > 0 || this.job.weights;
    this.element.replaceChildren(isNeeded ? panel : "", html("p", { class: "error", role: "alert" }));
    this.showPictures([]);
  }
}
