// Pins a cell to a tile, by a click on the board.

import { ACCENT, button, canvas, frame, html, label, LIGHT, pointUnder, row, svg, tile } from "./dom.js";
import { layout } from "./evolution.js";
import { tileNames } from "./tiles.js";

/** @import { Json } from "./api.js" */

/** It outlasts the board, which each pin replaces. */
let brush = "";

/** @type {(ruleset: Json, level: Json, picture: Blob, pins: Json[], set: (pins: Json[] | undefined) => void) => Element[]} */
export const pinBoard = (ruleset, level, picture, pins, set) => {
  const { width, height, pieces } = level.board;
  const names = tileNames(ruleset, level);
  if (!names.includes(brush)) brush = names[0];
  const picker = html("select", { "aria-label": "Tile to pin", onchange: () => (brush = picker.value) });
  picker.append(...names.map((name) => html("option", { value: name, selected: name === brush || undefined }, name)));
  const href = URL.createObjectURL(picture);
  const onload = () => URL.revokeObjectURL(href);
  // An arena's picture is not square to its grid.
  const backdrop = pieces
    ? layout(level.board)
    : [svg("image", { href, onload, x: -0.3, y: -0.3, width: width + 0.6 })];
  const marks = pins.flatMap(({ x, y, allow }) => {
    const name = String(allow ?? "deny");
    return [
      tile([x, y], 0.9, "#000a"),
      frame([x, y], ACCENT),
      label([x, y], name, LIGHT, Math.min(0.5, 1.2 / name.length)),
    ];
  });
  /** @param {MouseEvent} event */
  const onclick = (event) => {
    const [x, y] = pointUnder(drawing, event);
    const others = pins.filter((pin) => pin.x !== x || pin.y !== y);
    if (others.length < pins.length) set(others.length > 0 ? others : undefined);
    else if (x >= 0 && y >= 0 && x < width && y < height) set([...pins, { x, y, allow: [brush] }]);
  };
  const drawing = canvas(width, height, { class: "board pinboard", onclick, "aria-label": "Board to pin" });
  drawing.append(...backdrop, ...marks);
  return [
    drawing,
    row(
      html("span", { class: "quiet" }, "A click pins or frees a cell:"),
      picker,
      button("Free all", () => set(undefined)),
    ),
  ];
};
