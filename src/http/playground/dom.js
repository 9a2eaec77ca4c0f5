// Builds elements. Text only ever becomes a text node or an attribute's value.

/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => void)>} Attributes */
/** @typedef {Node | string | false | undefined} Child */
/** @typedef {[number, number]} Point */

/** The server's colours, so that a board looks the same when it is played. */
// deno-fmt-ignore
const PALETTE = [
  "#e8434f", "#3b82f6", "#fbd23c", "#1fa971", "#fb8f2e", "#5fdcf0", "#9d5cf0", "#f9a3cd",
  "#a9e24b", "#a8683a", "#e4e8f2", "#d43aa8", "#12899c", "#b4b2fb", "#858a22", "#f3cfa3",
];
export const [DARK, FLOOR, WALL, LIGHT, ACCENT] = ["#141a2b", "#232b45", "#6b7699", "#ffffff", "#5fdcf0"];

/** @type {(index: number) => string} */
export const colour = (index) => PALETTE[index % PALETTE.length];

/** @type {<E extends Element>(element: E, attributes: Attributes, children: Child[]) => E} */
const fill = (element, attributes, children) => {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
  children.forEach((child) => child && element.append(child));
  return element;
};

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Attributes, ...children: Child[]) => HTMLElementTagNameMap[K]} */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {<K extends keyof SVGElementTagNameMap>(tag: K, attributes?: Attributes, ...children: Child[]) => SVGElementTagNameMap[K]} */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(text: string, onclick: (event: any) => unknown, attributes?: Attributes) => HTMLButtonElement} */
export const button = (text, onclick, attributes = {}) =>
  html("button", { type: "button", onclick, ...attributes }, text);

/** @type {(...children: Child[]) => HTMLElement} */
export const row = (...children) => html("div", { class: "row" }, ...children);

/** @type {(name: string) => string} */
export const spaced = (name) => name.replaceAll("_", " ");

/** @type {(blob: Blob, alt: string) => HTMLImageElement} */
export const image = (blob, alt) => {
  const src = URL.createObjectURL(blob);
  return html("img", { src, alt, onload: () => URL.revokeObjectURL(src) });
};

/** A drawing in units of one cell, with the margin of the server's pictures.
 * @type {(width: number, height: number, attributes?: Attributes) => SVGSVGElement} */
export const canvas = (width, height, attributes = {}) =>
  svg("svg", { class: "board", viewBox: `-0.3 -0.3 ${width + 0.6} ${height + 0.6}`, ...attributes });

/** @type {(width: number, height: number) => Point[]} */
export const points = (width, height) =>
  Array.from({ length: width * height }, (_, cell) => [cell % width, Math.floor(cell / width)]);

/** @type {(a: Point | undefined, b: Point | undefined) => boolean} */
export const same = (a, b) => !!a && !!b && a[0] === b[0] && a[1] === b[1];

/** In cells, from the top left. @type {(drawing: SVGSVGElement, event: MouseEvent) => Point} */
export const spotUnder = (drawing, event) => {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM()?.inverse());
  return [x, y];
};

/** @type {(drawing: SVGSVGElement, event: MouseEvent) => Point} */
export const pointUnder = (drawing, event) => {
  const [x, y] = spotUnder(drawing, event);
  return [Math.floor(x), Math.floor(y)];
};

/** @type {(point: Point, side: number, fill: string, attributes?: Attributes) => SVGElement} */
export const tile = ([x, y], side, fill, attributes = {}) =>
  svg("rect", {
    x: x + (1 - side) / 2,
    y: y + (1 - side) / 2,
    width: side,
    height: side,
    rx: 0.09,
    fill,
    ...attributes,
  });

/** @type {(point: Point, stroke: string, attributes?: Attributes) => SVGElement} */
export const frame = (point, stroke, attributes = {}) =>
  tile(point, 0.9, "none", { stroke, "stroke-width": 0.07, ...attributes });

/** @type {(point: Point, diameter: number, fill: string) => SVGElement} */
export const disc = ([x, y], diameter, fill) => svg("circle", { cx: x + 0.5, cy: y + 0.5, r: diameter / 2, fill });

/** @type {(point: Point, text: string, fill: string, size?: number) => SVGElement} */
export const label = ([x, y], text, fill, size = 0.4) =>
  svg("text", { x: x + 0.5, y: y + 0.5, fill, "font-size": size }, text);

/** @type {(path: Point[], width: number, stroke: string) => SVGElement} */
export const line = (path, width, stroke) =>
  svg("polyline", {
    points: path.map(([x, y]) => `${x + 0.5},${y + 0.5}`).join(" "),
    fill: "none",
    stroke,
    "stroke-width": width,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  });
