// Keeps the form, the address and the level in step.

import { ask, generate, Problem } from "./api.js";
import { button, byId, html } from "./dom.js";
import { progressView } from "./evolution.js";
import { exports } from "./export.js";
import { Form, showProblem } from "./form.js";
import { showGallery } from "./gallery.js";
import { fromFragment, toFragment } from "./job.js";
import { stage, viewsOf } from "./stage.js";
import { statistics } from "./stats.js";

/** @import { Json } from "./api.js" */

const picker = /** @type {HTMLSelectElement} */ (byId("ruleset"));
/** @type {Json[]} */
let rulesets = [];
/** @type {Form} */
let form;
/** The last level that came, and the job that asked for it. @type {{level: Json, asked: string} | undefined} */
let last;
let view = "board";
let running = new AbortController();

/** @param {unknown} error */
const report = (error) =>
  showProblem(error instanceof Problem ? error.field : "", /** @type {Error} */ (error).message);

/** Stops whatever was under way, and shows the job's level. */
async function refresh() {
  running.abort();
  const { signal } = running = new AbortController();
  const place = byId("stage");
  history.replaceState(null, "", toFragment(form.job, view));
  place.ariaBusy = "true";
  try {
    const asked = JSON.stringify(form.job);
    if (last?.asked !== asked) {
      /** @param {Json} news */
      const onProgress = (news) =>
        (news.preview || news.backtracks > 0) && place.replaceChildren(...progressView(news));
      last = { level: await generate(form.job, signal, onProgress), asked };
    }
    showProblem("", "");
    await show(last.level, signal);
    showGallery({ ...form.job, seed: last.level.job.seed }, view, signal, (seed) => open({ ...form.job, seed }));
  } catch (error) {
    if (signal.aborted) return;
    report(error);
    // The last level stays, so that a pin at fault can be freed.
    if (last) await show(last.level, signal).catch(() => place.replaceChildren());
    else place.replaceChildren();
  }
  if (!signal.aborted) place.ariaBusy = "false";
}

/** @param {Json} level @param {AbortSignal} signal */
async function show(level, signal) {
  const { ruleset, job, setter } = form;
  const views = viewsOf(ruleset, level);
  if (!views.includes(view)) view = "board";
  const focused = byId("views").contains(document.activeElement);
  /** @type {(name: string) => HTMLElement} */
  const tab = (name) =>
    button(name[0].toUpperCase() + name.slice(1), () => ((view = name), refresh()), { "aria-pressed": name === view });
  const tabs = views.map(tab);
  byId("views").replaceChildren(...tabs);
  if (focused) tabs[views.indexOf(view)].focus();
  form.showDefaults(level);
  byId("stats").replaceChildren(...statistics(level));
  byId("export").replaceChildren(
    ...exports(ruleset, { ...job, revision: level.job.revision, seed: level.job.seed }, view),
  );
  byId("stage").replaceChildren(...await stage(ruleset, level, view, job, setter("cells"), signal));
  if (focused && view === "play") /** @type {HTMLElement} */ (byId("stage").firstElementChild).focus();
}

/** @param {Json} job */
async function open(job) {
  let ruleset = rulesets.find(({ name }) => name === job.ruleset) ?? rulesets[0];
  // Each revision has its own sizes and options.
  if (job.revision !== ruleset.revision && ruleset.revisions.includes(job.revision)) {
    ruleset = await ask(`v1/rulesets/${ruleset.name}?revision=${job.revision}`).catch(() => ruleset);
  }
  picker.value = ruleset.name;
  byId("rules").textContent = ruleset.rules;
  ["views", "stats", "export", "gallery"].forEach((id) => byId(id).replaceChildren());
  form = new Form(ruleset, job, refresh, () => open(job));
  last = undefined;
  refresh();
}

function openAddress() {
  const shared = fromFragment(location.hash);
  view = shared.view;
  open(shared.job ?? structuredClone(rulesets[0].example));
}

ask("v1/rulesets").then((list) => {
  rulesets = list.rulesets;
  picker.append(...rulesets.map(({ name, title }) => html("option", { value: name }, title)));
  picker.onchange = () => open(structuredClone(rulesets[picker.selectedIndex].example));
  addEventListener("hashchange", openAddress);
  openAddress();
}).catch(report);
