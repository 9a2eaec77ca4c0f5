// The campaign page: makes the pack that the editor describes, and draws its curve as the levels come.

import { campaignAddress, keepAddress } from "../address.js";
import { events, Problem } from "../api.js";
import { byId, html } from "../dom.js";
import { packExports } from "../export.js";
import { parsedOrText } from "../job.js";
import { clearProblems, report } from "../problems.js";
import { revisionsOf } from "../revisions.js";
import { curve } from "./curve.js";
import { Editor, USUAL_SEED, usualStages } from "./editor.js";
import { showSummary } from "./summary.js";

/** @import { Json } from "../api.js" */

/** @type {(value: unknown) => boolean} */
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

export class CampaignPage {
  running = new AbortController();
  /** The request of the last whole campaign, so that coming back from one of its levels does not make it again. */
  finished = "";
  /** @type {Json[]} */
  levels = [];
  /** The number of levels in each stage. @type {number[]} */
  counts = [];
  isDrawDue = false;

  /** @param {Json[]} rulesets */
  constructor(rulesets) {
    this.puzzles = rulesets.filter(({ difficulties }) => difficulties.length > 0);
    addEventListener("resize", () => this.drawSoon());
  }

  /** @param {URLSearchParams} address */
  enter(address) {
    const pack = parsedOrText(address.get("pack") ?? "");
    this.open(isObject(pack?.job) ? pack : { job: { ruleset: this.puzzles[0].name }, order: "rising" });
  }

  leave() {
    this.running.abort();
  }

  /** Stops whatever was under way. */
  restart() {
    this.running.abort();
    this.running = new AbortController();
    byId("curve").ariaBusy = "true";
    return this.running.signal;
  }

  /** @param {Json} pack */
  async open(pack) {
    const signal = this.restart();
    const ruleset = this.puzzles.find(({ name }) => name === pack.job.ruleset) ?? this.puzzles[0];
    const revisions = await revisionsOf(ruleset).catch(() => [ruleset]);
    if (signal.aborted) return;
    const isNew = !Array.isArray(pack.stages) || !pack.stages.every(isObject);
    if (isNew) pack.stages = usualStages(revisions, pack.job);
    /** @param {string} ruleset */
    const onRuleset = (ruleset) => this.open({ job: { ruleset, seed: pack.job.seed }, order: "rising" });
    new Editor(this.puzzles, revisions, pack, () => this.refresh(pack), onRuleset);
    this.refresh(pack, isNew);
  }

  /** @param {Json} pack @param {boolean} isNew Whether its order is only our own guess. */
  async refresh(pack, isNew = false) {
    // A field that loses the focus as the page is left still reports its change.
    if (byId("campaign").hidden) return;
    const signal = this.restart();
    // With no seed, the copied request would give other levels than those shown.
    pack.job.seed ??= USUAL_SEED;
    keepAddress("campaign", campaignAddress(pack));
    clearProblems();
    try {
      if (this.finished !== JSON.stringify(pack)) await this.make(structuredClone(pack), signal);
    } catch (error) {
      if (signal.aborted) return;
      const hasNoScores = error instanceof Problem && error.field === "order";
      if (isNew && hasNoScores) return void this.open({ job: pack.job, stages: pack.stages });
      report(error);
    }
    if (signal.aborted) return;
    byId("campaign-progress").replaceChildren();
    byId("campaign-export").replaceChildren(...(this.finished ? packExports(pack, this.levels) : []));
    this.draw();
    showSummary(byId("stages"), this.levels, this.counts, signal);
    byId("curve").ariaBusy = "false";
  }

  /** A campaign that breaks off keeps the levels that came. @param {Json} pack @param {AbortSignal} signal */
  async make(pack, signal) {
    this.finished = "";
    this.levels = [];
    this.counts = pack.stages.map((/** @type {Json} */ { count }) => Number(String(count).replace(/[^\d.]/g, "")) || 0);
    ["stages", "campaign-export"].forEach((id) => byId(id).replaceChildren());
    byId("campaign-progress").replaceChildren(html("progress"));
    for await (const { name, data } of events("v1/packs", pack, signal)) {
      if (name === "level") {
        this.levels.push(data);
        this.drawSoon();
      } else {
        const bar = html("progress", { value: data.done, max: data.total });
        byId("campaign-progress").replaceChildren(bar, `${data.done} of ${data.total} levels`);
      }
    }
    this.finished = JSON.stringify(pack);
  }

  /** Many levels may come within one frame. */
  drawSoon() {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => this.isDrawDue && this.draw());
  }

  draw() {
    this.isDrawDue = false;
    const place = byId("curve");
    const width = place.clientWidth;
    const height = Math.max(170, Math.min(0.45 * width, 400));
    place.replaceChildren(this.levels.length > 0 && width > 0 ? curve(this.levels, this.counts, width, height) : "");
  }
}
