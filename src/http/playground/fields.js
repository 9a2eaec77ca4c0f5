// One input for each kind of JSON Schema.

import { html, spaced } from "./dom.js";
import { parsedOrText } from "./job.js";

/** @import { Json } from "./api.js" */
/** @typedef {(value: unknown) => void} Setter */

/** A labelled control, with a place for the error of `path`.
 * @type {(path: string[], control: HTMLElement, help?: string, ...extras: HTMLElement[]) => HTMLElement} */
export const field = (path, control, help, ...extras) => {
  const name = path.join(".");
  const input = control.matches("input, select, textarea") ? control : control.querySelector("input");
  input?.setAttribute("id", `field-${name}`);
  const text = path[0] === "options" ? path.slice(1).join(" ") : path[path.length - 1];
  return html(
    "div",
    { class: "field", "data-field": name },
    html("label", { for: `field-${name}` }, text.length > 1 ? spaced(text) : text),
    control,
    html("p", { class: "error", role: "alert" }),
    help && html("small", {}, help.replaceAll("`", "")),
    ...extras,
  );
};

/** @type {(values: unknown[], value: unknown, set: Setter, blank?: string) => HTMLSelectElement} */
export const choice = (values, value, set, blank = "default") => {
  const options = [blank, ...values].map((text) => html("option", {}, spaced(String(text))));
  /** @type {HTMLSelectElement} */
  const select = html("select", { onchange: () => set(values[select.selectedIndex - 1]) }, ...options);
  select.selectedIndex = values.indexOf(value) + 1;
  return select;
};

/** The server reads numbers as people type them, so what is not plainly one goes as text.
 * @type {(value: unknown, set: Setter, isNumber?: boolean) => HTMLInputElement} */
export const textInput = (value, set, isNumber = false) => {
  /** @type {(text: string) => unknown} */
  const read = (text) => (isNumber && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text || undefined);
  /** @type {HTMLInputElement} */
  const input = html("input", { autocomplete: "off", onchange: () => set(read(input.value.trim())) });
  input.value = typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
  return input;
};

/** Lists and objects, as JSON or plain text. @type {(value: unknown, set: Setter) => HTMLTextAreaElement} */
export const jsonInput = (value, set) => {
  const onchange = () => set(area.value.trim() ? parsedOrText(area.value) : undefined);
  /** @type {HTMLTextAreaElement} */
  const area = html("textarea", { rows: 2, spellcheck: false, onchange });
  area.value = typeof value === "string" ? value : JSON.stringify(value) ?? "";
  return area;
};

/** @type {(schema: Json) => Json[]} */
export const forms = (schema) =>
  (schema.oneOf?.flatMap(forms) ?? [schema]).filter((/** @type {Json} */ form) => form.type !== "null");

/** @type {(schema: Json, value: unknown, set: Setter) => HTMLElement} */
export const inputFor = (schema, value, set) => {
  const [form, other] = forms(schema);
  const type = other ? "any" : [form.type].flat()[0];
  if (form.enum) return choice(form.enum, value, set);
  if (type === "boolean") return choice([true, false], value, set);
  if (["integer", "number", "string"].includes(type)) return textInput(value, set, type !== "string");
  return jsonInput(value, set);
};
