// The settings of any ruleset, built from what /v1/rulesets says of it.

import { button, byId, html, row, spaced } from "./dom.js";
import { choice, field, forms, inputFor, readFile, textInput } from "./fields.js";
import { get, put, seedAfter } from "./job.js";
import { namesInput, tableInput, TILE_LIST } from "./lists.js";
import { drawingOf, isMap } from "./maps/drawing.js";
import { painter } from "./painter.js";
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
    const optionFields = Object.entries(options).flatMap(([name, schema]) =>
      this.schemaFields(["options", name], schema)
    );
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
  narrowSizes(level) {
    this.candidates = withoutRefusing(this.candidates, this.job, level);
    this.showSizes();
  }

  /** @param {string[]} path @param {Json} schema @returns {HTMLElement[]} */
  schemaFields(path, schema) {
    const value = get(this.job, path);
    const set = this.setter(...path);
    const [form, other] = forms(schema);
    const help = schema.description ?? form.description;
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
    if (!(input instanceof HTMLTextAreaElement)) return [labelled];
    const isSample = forms(schema).some((form) => form.properties?.png);
    /** @param {File | undefined} file */
    const take = (file) =>
      file && readFile(file).then((content) => {
        const isRows = isSample && typeof content === "string";
        set(isRows ? content.split(/\r\n?|\n/).filter(Boolean) : content);
        this.build();
      }, (error) => showProblem(path.join("."), `The file cannot be read. ${error.message}`));
    labelled.ondragover = (event) => event.preventDefault();
    labelled.ondrop = (event) => (event.preventDefault(), take(event.dataTransfer?.files[0]));
    if (isSample) {
      /** @type {HTMLInputElement} */
      const picker = html("input", {
        type: "file",
        "aria-label": "Sample file",
        onchange: () => take(picker.files?.[0]),
      });
      const painted = painter(value, (rows) => ((input.value = JSON.stringify(rows)), set(rows)));
      labelled.append(html("small", {}, "Paint one, or drop in a PNG or a text file."), painted, picker);
    }
    return [labelled];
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
    const named = (names) =>
      sprites.flatMap((sprite, entry) => (sprite?.picture ? [[names[entry], sprite.picture]] : []));
    this.weights.showPictures([...named(groupsOf(level)).reverse(), ...named(level.board.legend)]);
  }
}
