// Shows the level that the address names.

import { ask } from "./api.js";
import { LevelPage } from "./level.js";
import { report } from "./problems.js";

ask("v1/rulesets").then(({ rulesets }) => {
  const page = new LevelPage(rulesets);
  const openAddress = () => page.enter(new URLSearchParams(location.hash.slice(1)));
  addEventListener("hashchange", openAddress);
  openAddress();
}).catch(report);
