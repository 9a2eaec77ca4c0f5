// Inputs for a list of names, and for a table that gives tiles numbers.

import { button, html } from "./dom.js";
import { textInput } from "./fields.js";
import { parsedOrText } from "./job.js";

/** @import { Json } from "./api.js" */
/** @import { Setter } from "./fields.js" */

/** The id of the list of the level's tiles, which these inputs suggest. */
export const TILE_LIST = "tile-names";

/** Names between commas. JSON serves for those that hold a comma or end in a space.
 * @type {(value: unknown, set: Setter, areTiles: boolean) => HTMLInputElement} */
export const namesInput = (value, set, areTiles) => {
  /** @type {(text: string) => string[]} */
  const split = (text) => text.split(",").map((name) => name.trim()).filter(Boolean);
  /** @type {(text: string) => unknown} */
  const read = (text) => {
    if (Array.isArray(parsedOrText(text))) return parsedOrText(text);
    return split(text).length > 0 ? split(text) : [text];
  };
  const isPlain = Array.isArray(value) && JSON.stringify(read(value.join(", "))) === JSON.stringify(value);
  const input = textInput(isPlain ? value.join(", ") : value, (text) => set(text && read(String(text))));
  if (areTiles) input.setAttribute("list", TILE_LIST);
  return input;
};

/** A row for each tile, and a blank one for the next. A row counts once it has a name and a number.
 * @type {(name: string, columns: string[], value: Json | undefined, set: Setter) => HTMLElement} */
export const tableInput = (name, columns, value, set) => {
  const table = html("div", { class: "table" });
  /** @type {{tile: unknown, numbers: Json}[]} */
  const rows = [];
  /** @type {(row: typeof rows[0]) => boolean} */
  const isWhole = ({ tile, numbers }) => !!tile && Object.values(numbers).some((number) => number !== undefined);
  const changed = () => {
    const whole = rows.filter(isWhole).map((
      { tile, numbers },
    ) => [tile, columns.length > 0 ? numbers : numbers.number]);
    set(whole.length > 0 ? Object.fromEntries(whole) : undefined);
    if (rows.every(isWhole)) add();
  };
  /** @param {string} [tile] @param {any} [given] */
  const add = (tile, given) => {
    /** @type {typeof rows[0]} */
    const own = { tile, numbers: columns.length > 0 ? { ...given } : { number: given } };
    /** @type {(object: Json, key: string) => HTMLElement} */
    const cell = (object, key) => {
      const input = textInput(object[key], (typed) => {
        object[key] = typed;
        changed();
      }, key !== "tile");
      input.placeholder = key;
      input.ariaLabel = `${name}: ${key}`;
      return input;
    };
    const remove = () => {
      rows.splice(rows.indexOf(own), 1);
      line.remove();
      changed();
    };
    const numbers = (columns.length > 0 ? columns : ["number"]).map((key) => cell(own.numbers, key));
    const line = html("div", { class: "row" }, cell(own, "tile"), ...numbers);
    line.firstElementChild?.setAttribute("list", TILE_LIST);
    line.append(button("×", remove, { "aria-label": `${name}: remove` }));
    rows.push(own);
    table.append(line);
  };
  Object.entries(value ?? {}).forEach(([tile, given]) => add(tile, given));
  add();
  return table;
};
