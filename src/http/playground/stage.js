// The level, in one of its views.

import { render } from "./api.js";
import { image } from "./dom.js";
import { Cells } from "./maps/cells.js";
import { drawingOf, isMap } from "./maps/drawing.js";
import { World } from "./maps/world.js";
import { pinBoard } from "./pins.js";
import { Flow } from "./play/flow.js";
import { Islands } from "./play/islands.js";
import { Playfield } from "./play/playfield.js";
import { Session } from "./play/session.js";
import { Strimko } from "./play/strimko.js";
import { tileNames } from "./tiles.js";

/** @import { Json } from "./api.js" */
/** @import { Form } from "./form.js" */
/** @import { Game } from "./play/session.js" */

/** @type {Record<string, new (board: Json) => Game>} */
const GAMES = { flow: Flow, strimko: Strimko, islands: Islands, playfield: Playfield };
/** So that a look at the solution does not cost the player's progress. @type {WeakMap<Json, Session>} */
const sessions = new WeakMap();

/** Sokoban and Maze take no `cells` after revision 1, nor does Flow with walls, warps or hexes.
 * @type {(ruleset: Json, level: Json) => boolean} */
const takesPins = (ruleset, level) =>
  !!level.board.width && !level.job.options?.chunk && tileNames(ruleset, level).length > 0 &&
  !(level.board.endpoints && (level.board.walls || level.board.warps || level.board.grid)) &&
  (ruleset.family !== "playfield" || level.job.revision === 1);

/** @type {(ruleset: Json, level: Json) => string[]} */
export const viewsOf = (ruleset, level) => [
  "board",
  ...(Object.keys(level.solution).length > 0 ? ["solution"] : []),
  ...(ruleset.family in GAMES ? ["play"] : []),
  ...(takesPins(ruleset, level) ? ["pin"] : []),
  ...("chunk" in ruleset.options && level.job.revision > 1 ? ["world"] : []),
];

/** @type {(ruleset: Json, level: Json) => Element[]} */
export const playable = (ruleset, level) => {
  const session = sessions.get(level) ?? new Session(level, new GAMES[ruleset.family](level.board));
  sessions.set(level, session);
  return session.elements;
};

/** @type {(form: Form, level: Json, view: string, open: (job: Json) => void, signal: AbortSignal) => Promise<Element[]>} */
export const stage = async ({ ruleset, job, setter }, level, view, open, signal) => {
  if (view === "play") return playable(ruleset, level);
  // A logic puzzle's pins are on its solution.
  const showsSolution = view === "solution" || (view === "pin" && ruleset.techniques.length > 0);
  const drawing = isMap(level) ? await drawingOf(level, job.limits, signal) : undefined;
  if (drawing && view === "world") return new World(job, level, drawing, open, signal).elements;
  const picture = drawing?.file ??
    await render({ ...level.job, limits: job.limits }, "svg", showsSolution ? "solution" : "board", signal);
  if (view !== "pin") return [image(picture, `${ruleset.title}: the ${view}`)];
  const pins = Array.isArray(job.cells) ? job.cells : [];
  return pinBoard(
    ruleset,
    level,
    drawing ?? { file: picture, cells: new Cells(level.board), sprites: [] },
    pins,
    setter("cells"),
  );
};
