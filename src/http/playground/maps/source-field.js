// The field of an option that takes files: a sample, a tile set, a part-drawn map, or the art of tiles.

import { button, html, row } from "../dom.js";
import { choice, field, jsonInput, textInput } from "../fields.js";
import { painter } from "../painter.js";
import { missingFiles, partsOf, SOURCES } from "./sources.js";

/** @import { Json } from "../api.js" */
/** @import { Form } from "../form.js" */

const MOST_PREVIEWS = 24;
const FIXED_HELP = "A part-drawn map, in any form that a sample takes. Its drawn cells stay; write ? in the others.";

/** The fields beside `png`. @type {Record<string, string>} */
const CUTTING = {
  tile_size: "In pixels, such as 16 or 16x8. Left empty, each pixel is a cell.",
  margin: "Pixels around the tiles.",
  spacing: "Pixels between the tiles.",
  offset: "For a screenshot: [x, y] of the first whole tile.",
  tolerance: "Colours that differ by at most this are one.",
};

/** @type {(name: string) => boolean} */
export const takesFiles = (name) => [...SOURCES, "fixed", "pictures"].includes(name);

/** @type {(png: string, alt: string) => HTMLElement} */
const preview = (png, alt) =>
  html("img", { src: String(png).startsWith("data:") ? png : `data:image/png;base64,${png}`, alt, title: alt });

/** @type {(source: Json) => HTMLElement[]} */
const tiledSummary = (source) => {
  const given = Object.keys(source.files ?? {});
  const missing = missingFiles(source);
  return [
    html("span", {}, given.length > 0 ? `A Tiled file, with ${given.join(", ")}.` : "A Tiled file."),
    ...(missing.length > 0 ? [html("span", { class: "missing" }, `Drop these too: ${missing.join(", ")}.`)] : []),
  ];
};

/** Files are summed up, since their text is too long to read. @type {(name: string, value: any) => HTMLElement[]} */
const summary = (name, value) => {
  if (name === "pictures") {
    return Object.entries(value ?? {}).slice(0, MOST_PREVIEWS).map(([tile, file]) =>
      String(file).startsWith(btoa("VOX")) ? html("span", {}, `${tile}.vox`) : preview(file, tile)
    );
  }
  return partsOf(value).flatMap((part) => {
    if (part?.tiled) return tiledSummary(part);
    return part?.png ? [preview(part.png, "The sample")] : [];
  });
};

/** @type {(form: Form, path: string[], value: Json) => HTMLElement[]} */
const cuttingFields = (form, path, value) => {
  /** @type {(name: string, values: unknown[], help: string) => HTMLElement} */
  const choiceField = (name, values, help) =>
    field([...path, name], choice(values, value[name], form.setter(...path, name)), help);
  const [size, ...rest] = Object.entries(CUTTING).map(([name, help]) => {
    const set = form.setter(...path, name);
    /** @param {unknown} typed */
    const setPair = (typed) => set(typed && String(typed).replace(/[[\]]/g, "").trim().split(/[\s,]+/));
    return field([...path, name], textInput(value[name], name === "offset" ? setPair : set, name !== "offset"), help);
  });
  if (path[1] === "tileset") {
    rest.push(
      choiceField("neighbors", ["drawn", "edges"], "Tiles meet as they are drawn, or where their edges look alike."),
      choiceField("turns", [true, false], "Whether a sheet's tiles may be rotated."),
    );
  }
  return [size, html("details", { class: "group" }, html("summary", {}, "more about the picture"), ...rest)];
};

/** @type {(form: Form, name: string, help?: string) => HTMLElement} */
export const sourceField = (form, name, help = "") => {
  const path = ["options", name];
  const value = form.job.options?.[name];
  const files = summary(name, value);
  const isArt = name === "pictures";
  const text = jsonInput(value, form.setter(...path));
  /** @type {HTMLInputElement} */
  const picker = html("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange: () => form.takeFiles(name, [...picker.files ?? []]),
  });
  const isDefault = name === "sample" || name === "tileset";
  const builtIn = isDefault ? Array.from(help.matchAll(/`([a-z]+)`/g), ([, word]) => word) : [];
  const buttons = row(
    button("Choose files…", () => picker.click(), { "aria-label": `Choose files for ${name}` }),
    files.length > 0 &&
      button("Remove", () => form.setSource({ [name]: undefined }), { "aria-label": `Remove ${name}` }),
    ...builtIn.map((source) => button(source, () => form.setSource({ [name]: source }))),
  );
  const drop = html("small", {}, `Files can be dropped ${SOURCES.includes(name) ? "anywhere on the page" : "here"}.`);
  const control = files.length > 0 || isArt ? html("div", { class: "files" }, ...files) : text;
  const labelled = field(path, control, name === "fixed" ? FIXED_HELP : help, drop, buttons, picker);
  const hasPicture = !isArt && !Array.isArray(value) && partsOf(value).some((part) => part?.png);
  // Revision 1 cuts no picture.
  if (hasPicture && "fixed" in form.ruleset.options) labelled.append(...cuttingFields(form, path, value));
  if (name === "sample" && files.length === 0) {
    const setRows = (/** @type {unknown} */ rows) => {
      text.value = JSON.stringify(rows);
      form.setter(...path)(rows);
    };
    labelled.append(html("small", {}, "Or paint one:"), painter(value, setRows));
  }
  return labelled;
};
