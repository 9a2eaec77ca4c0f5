// The settings of a campaign: its ruleset, seed and order, and a row for each stage.

import { button, byId, html } from "../dom.js";
import { choice, field, jsonInput, textInput } from "../fields.js";
import { get, put } from "../job.js";
import { squaresHelp, squareSides } from "../sizes.js";

/** @import { Json } from "../api.js" */

export const USUAL_SEED = "spring";
const USUAL_COUNT = 8;

/** A stage for each grade, on boards that grow. @type {(revisions: Json[], job: Json) => Json[]} */
export const usualStages = (revisions, job) =>
  revisions[0].difficulties.map((/** @type {Json} */ { difficulty }, /** @type {number} */ index) => {
    const named = revisions.find(({ revision }) => revision === job.revision) ?? revisions[0];
    const sides = squareSides([named], { ...job, difficulty });
    // Small open fields have too few levels for a stage.
    const wanted = Math.max(named.family === "playfield" ? 7 : 5, named.sizes.default - 4) + index;
    return { count: USUAL_COUNT, size: sides.find((side) => side >= wanted) ?? sides.at(-1), difficulty };
  });

export class Editor {
  /** @param {Json[]} puzzles @param {Json[]} revisions @param {Json} pack
   * @param {() => void} onChange @param {(ruleset: string) => void} onRuleset */
  constructor(puzzles, revisions, pack, onChange, onRuleset) {
    this.revisions = revisions;
    this.pack = pack;
    this.onChange = onChange;
    this.stages = html("div", { "data-field": "stages" });
    const titles = puzzles.map(({ name, title }) => html("option", { value: name }, title));
    const picker = html("select", { onchange: () => onRuleset(picker.value) }, ...titles);
    picker.value = pack.job.ruleset;
    const seed = textInput(pack.job.seed, this.setter("job", "seed"));
    seed.placeholder = USUAL_SEED;
    const numbers = revisions[0].revisions;
    /** @type {(name: string) => HTMLElement} */
    const jsonField = (name) => field(["job", name], jsonInput(get(pack, ["job", name]), this.setter("job", name)));
    byId("campaign-settings").replaceChildren(html(
      "div",
      {},
      field(["job", "ruleset"], picker),
      field(["job", "seed"], seed),
      field(
        ["order"],
        choice(["rising"], pack.order, this.setter("order"), "as made"),
        "Rising sorts each stage by score.",
      ),
      this.stages,
      html(
        "details",
        { open: pack.job.weights || pack.job.options || pack.job.revision ? true : undefined },
        html("summary", {}, "For every stage"),
        numbers.length > 1 &&
          field(["job", "revision"], choice(numbers, pack.job.revision, this.setter("job", "revision"))),
        jsonField("weights"),
        jsonField("options"),
      ),
    ));
    this.showStages();
  }

  /** @type {(...path: string[]) => (value: unknown) => void} */
  setter = (...path) => (value) => {
    put(this.pack, path, value);
    this.changed();
  };

  changed() {
    this.showSizes();
    this.onChange();
  }

  /** @param {Json[]} stages */
  setStages(stages) {
    this.pack.stages = stages;
    this.showStages();
    this.onChange();
  }

  showStages() {
    /** @type {Json[]} */
    const stages = this.pack.stages;
    const add = () => {
      this.setStages([...stages, structuredClone(stages.at(-1) ?? { count: USUAL_COUNT })]);
      byId(`field-stages.${stages.length}.count`).focus();
    };
    this.stages.replaceChildren(
      ...stages.map((stage, index) => this.stageFields(stage, index)),
      html("p", { class: "error", role: "alert" }),
      button("Add a stage", add),
    );
    this.showSizes();
  }

  /** @param {Json} stage @param {number} index */
  stageFields(stage, index) {
    /** @type {(name: string) => (value: unknown) => void} */
    const setter = (name) => (value) => {
      put(stage, [name], value);
      this.changed();
    };
    /** The inputs are too narrow for an error, so it goes under them all. @type {(name: string, input: HTMLElement) => HTMLElement} */
    const labelled = (name, input) => {
      input.id = `field-stages.${index}.${name}`;
      return html("div", { class: "field" }, html("label", { for: input.id }, name), input);
    };
    const grades = this.revisions[0].difficulties.map((/** @type {Json} */ offer) => offer.difficulty);
    const remove = button("×", () => this.setStages(this.pack.stages.toSpliced(index, 1)), {
      "aria-label": `Remove stage ${index + 1}`,
      disabled: this.pack.stages.length === 1 || undefined,
    });
    return html(
      "fieldset",
      { class: "stage", "data-field": `stages.${index}` },
      html("legend", {}, `Stage ${index + 1}`),
      labelled("count", textInput(stage.count, setter("count"), true)),
      labelled("size", textInput(stage.size, setter("size"), true)),
      labelled("difficulty", choice(grades, stage.difficulty, setter("difficulty"), "any")),
      remove,
      html("small"),
      html("p", { class: "error", role: "alert" }),
    );
  }

  showSizes() {
    const { job, stages, order } = this.pack;
    // Sorting needs scores, which the first of several revisions lacks.
    const isSorted = order === "rising" && this.revisions.length > 1 && job.revision !== 1;
    const revisions = this.revisions.filter(({ revision }) => !isSorted || revision > 1);
    this.stages.querySelectorAll("small").forEach((help, index) => {
      help.textContent = squaresHelp(revisions, { ...job, ...stages[index] });
    });
  }
}
