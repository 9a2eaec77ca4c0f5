// The level page: keeps the form, the address and the level in step.

import { keepAddress, levelAddress } from "./address.js";
import { generate, Problem } from "./api.js";
import { button, byId, html } from "./dom.js";
import { progressView } from "./evolution.js";
import { exports } from "./export.js";
import { acceptDrops, readFiles } from "./files.js";
import { Form } from "./form.js";
import { showGallery } from "./gallery.js";
import { parsedOrText } from "./job.js";
import { optionsFrom, SOURCES } from "./maps/sources.js";
import { clearProblems, report } from "./problems.js";
import { revisionsOf } from "./revisions.js";
import { stage, viewsOf } from "./stage.js";
import { statistics } from "./stats.js";

/** @import { Json } from "./api.js" */

export class LevelPage {
  picker = /** @type {HTMLSelectElement} */ (byId("ruleset"));
  /** The last level that came, and the job that asked for it. @type {{level: Json, asked: string} | undefined} */
  last;
  /** @type {Form | undefined} */
  form;
  view = "board";
  running = new AbortController();

  /** @param {Json[]} rulesets */
  constructor(rulesets) {
    this.rulesets = rulesets;
    this.picker.append(...rulesets.map(({ name, title }) => html("option", { value: name }, title)));
    this.picker.onchange = () => this.open(structuredClone(rulesets[this.picker.selectedIndex].example));
    acceptDrops(byId("level"), (files) => this.takeFiles(files).catch(report));
  }

  /** Files that are dropped on no field become the ruleset's source, or else that of a ruleset that suits them.
   * @param {File[]} files */
  async takeFiles(files) {
    if (files.length === 0) return;
    const dropped = await readFiles(files);
    const { job = {}, ruleset = { options: {} } } = this.form ?? {};
    const savedJob = dropped.map(({ content }) => content.job ?? content).find(({ ruleset }) => ruleset);
    if (savedJob) return this.open(savedJob);
    const own = SOURCES.find((name) => name in ruleset.options);
    const isRules = dropped.some(({ kind, content }) =>
      ["xml", "tileset"].includes(kind) || content.tiles || content.example
    );
    if (own === "tileset" || (own && !isRules)) return this.form?.takeFiles(own, files);
    const isSample = !isRules && dropped.every(({ kind }) => kind !== "map");
    const options = optionsFrom(isSample ? "sample" : "tileset", {}, dropped);
    await this.open({ ruleset: isSample ? "overlapping" : "tiled", seed: job.seed, options });
  }

  /** @param {URLSearchParams} address */
  enter(address) {
    const job = parsedOrText(address.get("job") ?? "");
    this.view = address.get("view") ?? "board";
    this.open(job?.ruleset ? job : this.form?.job ?? structuredClone(this.rulesets[0].example));
  }

  leave() {
    this.running.abort();
  }

  /** Stops whatever was under way. */
  restart() {
    this.running.abort();
    this.running = new AbortController();
    byId("stage").ariaBusy = "true";
    return this.running.signal;
  }

  /** @param {Json} job */
  async open(job) {
    const signal = this.restart();
    const ruleset = this.rulesets.find(({ name }) => name === job.ruleset) ?? this.rulesets[0];
    this.picker.value = ruleset.name;
    const revisions = await revisionsOf(ruleset).catch(() => [ruleset]);
    if (signal.aborted) return;
    ["views", "stats", "export", "gallery"].forEach((id) => byId(id).replaceChildren());
    /** @type {Form} */
    const form = new Form(revisions, job, () => this.refresh(form), () => this.open(job));
    this.form = form;
    byId("rules").textContent = form.ruleset.rules;
    this.last = undefined;
    this.refresh(form);
  }

  /** Shows the level of the form's job.
   * @param {Form} form @param {string[]} leftOut The settings that a new source has not taken. */
  async refresh(form, leftOut = []) {
    // A field that loses the focus as the page is left still reports its change.
    if (byId("level").hidden) return;
    const signal = this.restart();
    const place = byId("stage");
    byId("notice").textContent = leftOut.length > 0 ? `Left out, to fit the new tiles: ${leftOut.join(", ")}.` : "";
    keepAddress("level", levelAddress(form.job, this.view));
    try {
      const asked = JSON.stringify(form.job);
      if (this.last?.asked !== asked) {
        /** @param {Json} news */
        const onProgress = (news) =>
          (news.preview || news.backtracks > 0) && place.replaceChildren(...progressView(news));
        this.last = { level: await generate(form.job, signal, onProgress), asked };
      }
      const { level } = this.last;
      clearProblems();
      form.accept(level);
      await form.showWeights(level, signal);
      await this.show(form, level, signal);
      showGallery({ ...form.job, seed: level.job.seed }, this.view, signal, (seed) => this.open({ ...form.job, seed }));
    } catch (error) {
      if (signal.aborted) return;
      const unfit = error instanceof Problem && form.leaveOut(error.field);
      if (unfit) return void this.refresh(form, [...leftOut, unfit]);
      report(error);
      // The last level stays, so that a pin at fault can be freed.
      if (this.last) await this.show(form, this.last.level, signal).catch(() => place.replaceChildren());
      else place.replaceChildren();
    }
    if (!signal.aborted) place.ariaBusy = "false";
  }

  /** @param {Form} form @param {Json} level @param {AbortSignal} signal */
  async show(form, level, signal) {
    const { ruleset, job } = form;
    const views = viewsOf(ruleset, level);
    if (!views.includes(this.view)) this.view = "board";
    const { view } = this;
    const focused = byId("views").contains(document.activeElement);
    /** @type {(name: string) => HTMLElement} */
    const tab = (name) => {
      const choose = () => {
        this.view = name;
        this.refresh(form);
      };
      return button(name[0].toUpperCase() + name.slice(1), choose, { "aria-pressed": name === view });
    };
    const tabs = views.map(tab);
    byId("views").replaceChildren(...tabs);
    if (focused) tabs[views.indexOf(view)].focus();
    form.showDefaults(level);
    byId("stats").replaceChildren(...statistics(level));
    byId("export").replaceChildren(
      ...exports(ruleset, { ...job, revision: level.job.revision, seed: level.job.seed }, view),
    );
    /** @param {Json} job */
    const openBoard = (job) => {
      this.view = "board";
      this.open(job);
    };
    byId("stage").replaceChildren(...await stage(form, level, view, openBoard, signal));
    if (focused && ["play", "world"].includes(view)) {
      /** @type {HTMLElement} */ (byId("stage").firstElementChild).focus();
    }
  }
}
