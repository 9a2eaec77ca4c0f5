// The settings of any ruleset, built from what /v1/rulesets says of it.

import { button, byId, html, row, spaced } from "./dom.js";
import { choice, field, forms, inputFor, textInput } from "./fields.js";
import { acceptDrops, readFiles } from "./files.js";
import { get, put, seedAfter } from "./job.js";
import { namesInput, tableInput, TILE_LIST } from "./lists.js";
import { drawingOf, isMap } from "./maps/drawing.js";
import { sourceField, takesFiles } from "./maps/source-field.js";
import { dependentSetting, optionsFrom, SOURCES } from "./maps/sources.js";
import { showProblem } from "./problems.js";
import { sizeHelp, withoutRefusing } from "./sizes.js";
import { groupsOf, tileNames, weightsOf } from "./tiles.js";
import { Weights } from "./weights.js";

/** @import { Json } from "./api.js" */

/** The options that give each of some tiles a number or two. */
const TABLES = ["counts", "max_run", "separation"];
/** The options that list tiles. */
const TILE_LISTS = ["border", "connected"];

export class Form {
  /** The options that came with a new source, until it has given a level. @type {string[] | undefined} */
  sourceOptions;

  /** @param {Json[]} revisions @param {Json} job @param {() => void} onChange @param {() => void} onRevision */
  constructor(revisions, job, onChange, onRevision) {
    this.revisions = revisions;
    this.ruleset = revisions.find(({ revision }) => revision === job.revision) ?? revisions[0];
    this.sizeHelp = html("small");
    /** The revisions that the job, whatever its size, may go to. */
    this.candidates = revisions;
    this.job = job;
    this.onChange = onChange;
    this.onRevision = onRevision;
    this.weights = new Weights(job, this.setter);
    this.weights.show(new Map(Object.entries(this.ruleset.weights)));
    this.build();
  }

  /** @type {(...path: string[]) => (value: unknown) => void} */
  setter = (...path) => (value) => {
    put(this.job, path, value);
    if (!SOURCES.includes(path[1])) this.sourceOptions = undefined;
    if (!["size", "seed"].includes(path[0])) this.candidates = this.revisions;
    this.showSizes();
    this.onChange();
  };

  build() {
    const { ruleset: { sizes, difficulties, techniques, options, revisions }, job, setter } = this;
    const seed = textInput(job.seed, setter("seed"));
    /** @type {(next: () => string) => () => void} */
    const reseed = (next) => () => setter("seed")(seed.value = next());
    const seeds = row(
      button("‹", reseed(() => seedAfter(job.seed, -1)), { "aria-label": "Previous seed" }),
      seed,
      button("›", reseed(() => seedAfter(job.seed, 1)), { "aria-label": "Next seed" }),
      button("Any", reseed(() => String(Math.floor(Math.random() * 1e6))), { "aria-label": "Random seed" }),
    );
    const grades = difficulties.map((/** @type {Json} */ offer) => offer.difficulty);
    const limits = ["timeout_ms", "max_backtracks"].map((name) =>
      this.schemaFields(["limits", name], { type: "integer" })
    );
    /** @param {string} name */
    const fieldsOf = (name) => this.schemaFields(["options", name], options[name]);
    const optionFields = Object.keys(options).filter((name) => !SOURCES.includes(name)).flatMap(fieldsOf);
    /** @param {unknown} revision */
    const setRevision = (revision) => {
      put(job, ["revision"], revision);
      this.onRevision();
    };
    byId("settings").replaceChildren(html(
      "div",
      {},
      field(["seed"], seeds),
      sizes.max > 0 && field(["size"], textInput(job.size, setter("size"), true), undefined, this.sizeHelp),
      grades.length > 0 && field(["difficulty"], choice(grades, job.difficulty, setter("difficulty"), "any")),
      techniques.length > 0 && field(["unique"], choice([true, false], job.unique, setter("unique"))),
      revisions.length > 1 && field(["revision"], choice(revisions, job.revision, setRevision)),
      ...SOURCES.filter((name) => name in options).flatMap(fieldsOf),
      this.weights.element,
      optionFields.length > 0 && html("details", { open: true }, html("summary", {}, "Options"), ...optionFields),
      html("details", {}, html("summary", {}, "Limits"), ...limits.flat()),
    ));
    this.showSizes();
  }

  showSizes() {
    this.sizeHelp.textContent = sizeHelp(this.candidates, this.job);
  }

  /** @param {Json} level The level of the job as it now is. */
  accept(level) {
    this.sourceOptions = undefined;
    this.candidates = withoutRefusing(this.candidates, this.job, level);
    this.showSizes();
  }

  /** @param {string[]} path @param {Json} schema @returns {HTMLElement[]} */
  schemaFields(path, schema) {
    const value = get(this.job, path);
    const set = this.setter(...path);
    const [form, other] = forms(schema);
    const help = schema.description ?? form.description;
    /** @param {HTMLElement} labelled */
    const droppable = (labelled) => {
      acceptDrops(labelled, (files) => this.takeFiles(path[1], files));
      return labelled;
    };
    if (takesFiles(path[1])) return [droppable(sourceField(this, path[1], help))];
    if (form.properties && !other) return [this.groupFields(path, form)];
    if (TABLES.includes(path[1])) {
      const { properties = {}, description } = form.additionalProperties;
      return [field(path, tableInput(spaced(path[1]), Object.keys(properties), value, set), help ?? description)];
    }
    if (form.items?.type === "string" && !other) {
      return [field(path, namesInput(value, set, TILE_LISTS.includes(path[1])), help)];
    }
    const input = inputFor(schema, value, set);
    const labelled = field(path, input, help);
    return [input instanceof HTMLTextAreaElement && path.length === 2 ? droppable(labelled) : labelled];
  }

  /** @param {string} name The option that they are for. @param {File[]} files */
  async takeFiles(name, files) {
    try {
      if (files.length > 0) this.setSource(optionsFrom(name, this.job.options ?? {}, await readFiles(files)));
    } catch (error) {
      showProblem(`options.${name}`, /** @type {Error} */ (error).message);
    }
  }

  /** @param {Json} options */
  setSource(options) {
    for (const [name, value] of Object.entries(options)) put(this.job, ["options", name], value);
    if (SOURCES.some((name) => name in options)) this.sourceOptions = Object.keys(options);
    this.candidates = this.revisions;
    this.build();
    this.onChange();
  }

  /** Takes out a setting that was made for the last source, if the server refuses it with the new one.
   * @param {string} field The problem's. @returns {string | undefined} The setting's name. */
  leaveOut(field) {
    const path = dependentSetting(field);
    if (!path || !this.sourceOptions || this.sourceOptions.includes(path[1]) || get(this.job, path) === undefined) {
      return;
    }
    put(this.job, path, undefined);
    this.build();
    return spaced(path[path.length - 1]);
  }

  /** An object's fields, folded away while none is set. @param {string[]} path @param {Json} schema */
  groupFields(path, { properties, description, default: usual }) {
    const isOpen = get(this.job, path) !== undefined || !!usual;
    return html(
      "details",
      { class: "group", "data-field": path.join("."), open: isOpen || undefined },
      html("summary", {}, spaced(path[path.length - 1])),
      html("p", { class: "error", role: "alert" }),
      description && html("small", {}, description.replaceAll("`", "")),
      ...Object.entries(properties).flatMap(([name, part]) => this.schemaFields([...path, name], part)),
    );
  }

  /** Shows what the server filled in. @param {Json} level */
  showDefaults(level) {
    for (const input of byId("settings").querySelectorAll("input[id]:not(.table *), textarea[id]")) {
      const value = get(level.job, input.id.replace("field-", "").split("."));
      input.setAttribute("placeholder", (typeof value === "string" ? value : JSON.stringify(value) ?? "").slice(0, 80));
    }
    byId(TILE_LIST).replaceChildren(...tileNames(this.ruleset, level).map((value) => html("option", { value })));
  }

  /** A map's tiles are known only from its level. @param {Json} level @param {AbortSignal} signal */
  async showWeights(level, signal) {
    if (this.ruleset.tiles.length > 0 || Object.keys(this.ruleset.weights).length > 0) return;
    const weights = await weightsOf(level, signal);
    signal.throwIfAborted();
    this.weights.show(weights);
    if (!isMap(level)) return;
    const { sprites } = await drawingOf(level, this.job.limits, signal);
    /** @type {(names: string[]) => [string, string][]} */
    const named = (names) => sprites.flatMap((sprite, entry) => (sprite ? [[names[entry], sprite]] : []));
    this.weights.showPictures([...named(groupsOf(level)).reverse(), ...named(level.board.legend)]);
  }
}
