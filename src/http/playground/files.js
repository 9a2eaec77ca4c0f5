// Reads dropped files, and tells their kinds apart by what they hold, whatever they are named.

import { parsedOrText } from "./job.js";

/**
 * @typedef {object} Dropped
 * @property {string} name
 * @property {"png" | "vox" | "map" | "tileset" | "xml" | "json" | "text"} kind A `map` and a `tileset` are Tiled's.
 * @property {any} content Base64 for a PNG or a model, the value for `json`, and otherwise text.
 */

/** The largest `max_body_bytes` that a server can have. It states its own if that is less. */
const MOST_MEBIBYTES = 64;
/** Broken JSON would otherwise be learnt as a drawing. */
const JSON_FIELD = /[{,]\s*"\w+"\s*:/;
const OTHER_PICTURES = /^(\xff\xd8\xff|GIF8|RIFF....WEBP|BM....\0\0\0\0|8BPS)/s;

/** @type {(bytes: Uint8Array) => string} */
const characters = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

/** @type {(name: string, bytes: Uint8Array) => string} */
const textOf = (name, bytes) => {
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]];
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text;
  } catch {
    // It is refused below.
  }
  throw new Error(`${name} is neither a PNG nor Unicode text. If it is text, save it as UTF-8.`);
};

/** @type {(text: string) => Dropped["kind"]} */
const kindOf = (text) => {
  const root = /^\s*(?:(?:<\?.*?\?>|<!--(?:(?!-->).)*-->|<!DOCTYPE[^>]*>)\s*)*<([a-z]+)[\s>]/is.exec(text)?.[1];
  if (root === "map") return "map";
  if (root === "tileset" && text.includes("tilewidth")) return "tileset";
  if (root && text.includes("</")) return "xml";
  const value = parsedOrText(text);
  if (typeof value !== "object" || value === null) return "text";
  if (value.tilewidth === undefined) return "json";
  return value.layers ? "map" : "tileset";
};

/** @type {(text: string) => string | undefined} */
const jsonFault = (text) => {
  try {
    JSON.parse(text);
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
};

/** @type {(file: File) => Promise<Dropped>} */
const read = async (file) => {
  const { name } = file;
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error(`${name} cannot be read. If it is a folder, drop the files in it.`);
  });
  const bytes = new Uint8Array(buffer);
  const start = characters(bytes.subarray(0, 12));
  if (start.startsWith("\x89PNG")) return { name, kind: "png", content: btoa(characters(bytes)) };
  if (start.startsWith("VOX ")) return { name, kind: "vox", content: btoa(characters(bytes)) };
  if (OTHER_PICTURES.test(start)) throw new Error(`${name} is a picture, but not a PNG. Save it as one.`);
  const text = textOf(name, bytes);
  if (!text.trim()) throw new Error(`${name} is empty.`);
  const kind = kindOf(text);
  if (kind === "text" && JSON_FIELD.test(text)) throw new Error(`${name} is not valid JSON. ${jsonFault(text)}`);
  return { name, kind, content: kind === "json" ? JSON.parse(text) : text };
};

/** In the order of their names, so that the same files give the same job. @type {(files: File[]) => Promise<Dropped[]>} */
export const readFiles = async (files) => {
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_MEBIBYTES << 20) {
    throw new Error(`The files may hold ${MOST_MEBIBYTES} MiB at most.`);
  }
  return await Promise.all(files.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(read));
};

/** Lets files be dropped on an element. Dragged text is left to the browser.
 * @type {(target: HTMLElement, take: (files: File[]) => unknown) => void} */
export const acceptDrops = (target, take) => {
  /** @param {DragEvent} event */
  const claim = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return false;
    event.preventDefault();
    event.stopPropagation();
    target.classList.toggle("dropping", event.type === "dragover");
    return true;
  };
  target.ondragover = claim;
  target.ondragleave = () => target.classList.remove("dropping");
  target.ondrop = (event) => void (claim(event) && take([...event.dataTransfer?.files ?? []]));
};
