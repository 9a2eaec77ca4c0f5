// Shows the page that the address names: a level, a campaign or a calendar.

import { ask } from "./api.js";
import { CalendarPage } from "./calendar.js";
import { CampaignPage } from "./campaign/page.js";
import { byId } from "./dom.js";
import { LevelPage } from "./level.js";
import { report } from "./problems.js";

/**
 * @typedef {object} Page
 * @property {(address: URLSearchParams) => void} enter
 * @property {() => void} leave Stops its requests.
 */

/** @param {Record<string, Page>} pages */
function openAddress(pages) {
  const address = new URLSearchParams(location.hash.slice(1));
  const wanted = Object.keys(pages).find((name) => name === address.get("page")) ?? "level";
  for (const [name, page] of Object.entries(pages)) {
    page.leave();
    byId(name).hidden = name !== wanted;
    byId(`to-${name}`).ariaCurrent = name === wanted ? "page" : null;
  }
  byId("ruleset-label").hidden = wanted !== "level";
  scrollTo(0, 0);
  pages[wanted].enter(address);
}

ask("v1/rulesets").then(({ rulesets }) => {
  const pages = {
    level: new LevelPage(rulesets),
    campaign: new CampaignPage(rulesets),
    calendar: new CalendarPage(rulesets),
  };
  addEventListener("hashchange", () => openAddress(pages));
  openAddress(pages);
}).catch(report);
