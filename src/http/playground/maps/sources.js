// Turns dropped files into options. A source is an option that a map is learnt from, such as `sample` or `tileset`.

/** @import { Json } from "../api.js" */
/** @import { Dropped } from "../files.js" */

/** A ruleset's first option among these takes the files that are dropped on the page. */
export const SOURCES = ["sample", "tileset", "styles"];
/** A path to a tile set or an image, in XML or in JSON. */
const NAMED_FILE =
  /<(?:tileset|image)\s[^>]*?\bsource\s*=\s*(?:"([^"]+)"|'([^']+)')|"(?:source|image)"\s*:\s*("[^"]+")/g;

/** @type {(file: Dropped) => boolean} */
const isArt = ({ kind }) => kind === "png" || kind === "vox";

/** The files that a Tiled file names, without their folders. @type {(content: unknown) => string[]} */
const namesIn = (content) => {
  const text = typeof content === "string" ? content : JSON.stringify(content);
  return Array.from(text.matchAll(NAMED_FILE), ([, double, single, json]) => {
    const path = json ? json.slice(1, -1) : (double ?? single).replaceAll("&amp;", "&").replaceAll("&apos;", "'");
    return path.startsWith("data:") ? "" : path.replace(/^.*[/\\]/, "");
  }).filter(Boolean);
};

/** @type {(names: string[], name: string) => boolean} */
const lists = (names, name) => names.some((other) => other.toLowerCase() === name.toLowerCase());

/** The files that a Tiled source names and has not been given. @type {(source: Json) => string[]} */
export const missingFiles = ({ tiled, files = {} }) => {
  const given = Object.keys(files).map((path) => path.replace(/^.*[/\\]/, ""));
  const named = new Set([tiled, ...Object.values(files)].flatMap(namesIn));
  return [...named].filter((name) => !lists(given, name));
};

/** Adds those of the files that the source names, itself or through a tile set. A newer copy replaces an older one.
 * @type {(source: Json, dropped: Dropped[]) => Json} */
const withSideFiles = (source, dropped) => {
  const files = { ...source.files };
  for (const kind of ["tileset", "png"]) {
    const named = [source.tiled, ...Object.values(files)].flatMap(namesIn);
    for (const file of dropped) if (file.kind === kind && lists(named, file.name)) files[file.name] = file.content;
  }
  return Object.keys(files).length > 0 ? { ...source, files } : source;
};

/** The samples that an option holds. @type {(value: any) => any[]} */
export const partsOf = (value) => {
  if (Array.isArray(value?.samples)) return value.samples;
  return Array.isArray(value) && value.some((part) => part?.png || part?.tiled) ? value : [value];
};

/** @type {(name: string, parts: unknown[]) => unknown} */
const joined = (name, parts) => {
  if (name === "styles") return parts;
  return parts.length > 1 ? { samples: parts } : parts[0];
};

/** @type {(file: Dropped) => unknown} */
const sampleOf = ({ name, kind, content }) => {
  if (kind === "vox") throw new Error(`${name} is a tile's model. Drop it on the field for pictures.`);
  if (kind === "png") return { png: content };
  return kind === "text" ? content.replace(/[\r\n]+$/, "").split(/\r\n?|\n/) : content;
};

/** Each is for the tile of its file's name. @type {(dropped: Dropped[]) => Json} */
const picturesOf = (dropped) =>
  Object.fromEntries(dropped.filter(isArt).map(({ name, content }) => [name.replace(/\.\w+$/, ""), content]));

/** The options that change when files are dropped on the one with this name.
 * @type {(name: string, options: Json, dropped: Dropped[]) => Json} */
export const optionsFrom = (name, options, dropped) => {
  if (name === "pictures") {
    const other = dropped.find((file) => !isArt(file));
    if (other) throw new Error(`${other.name} is neither a PNG nor a MagicaVoxel model.`);
    return { pictures: { ...options.pictures, ...picturesOf(dropped) } };
  }
  if (![...SOURCES, "fixed"].includes(name)) {
    if (dropped.length > 1 || isArt(dropped[0])) throw new Error("This field takes one file, of JSON or text.");
    return { [name]: dropped[0].content };
  }

  // Side files may come after their map, since they often lie in another folder.
  const before = partsOf(options[name]);
  const completed = before.map((part) => (part?.tiled ? withSideFiles(part, dropped) : part));
  /** @param {Dropped} file */
  const isSideFile = (file) => completed.some((part) => part?.files?.[file.name] === file.content);
  const maps = dropped.filter(({ kind }) => kind === "map");
  if (maps.length === 0 && dropped.some(isSideFile)) return { [name]: joined(name, completed) };

  const tiledFiles = maps.length > 0 ? maps : dropped.filter(({ kind }) => kind === "tileset");
  if (tiledFiles.length > 0) {
    // A map that is saved and dropped again keeps the side files that it had.
    const kept = before.flatMap((part) => Object.entries(part?.files ?? {})).map((
      [name, content],
    ) => /** @type {Dropped} */ ({ name, kind: /\.png$/i.test(name) ? "png" : "tileset", content }));
    const sides = [...kept, ...dropped];
    return { [name]: joined(name, tiledFiles.map(({ content }) => withSideFiles({ tiled: content }, sides))) };
  }

  const [rules, other] = dropped.filter((file) => !isArt(file));
  if (name === "tileset" && rules && !other && dropped.some(isArt) && rules.kind !== "text") {
    return { tileset: rules.content, pictures: picturesOf(dropped) };
  }
  return { [name]: joined(name, dropped.map(sampleOf)) };
};

/** What names the tiles of a source, or fits its grid. Another source may not take these. */
const DEPENDENT = [
  "weights",
  "cells",
  "size",
  ..."border connected counts paths max_run separation fixed subset grid symmetry pictures".split(" ")
    .map((name) => `options.${name}`),
];

/** The path of the setting that a problem's field lies in, if it depends on the source.
 * @type {(field: string) => string[] | undefined} */
export const dependentSetting = (field) =>
  DEPENDENT.find((setting) => `${field.replaceAll("[", ".")}.`.startsWith(`${setting}.`))?.split(".");
