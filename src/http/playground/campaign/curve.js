// A campaign's difficulty curve: a point for each level, which links to it.

import { levelAddress } from "../address.js";
import { html, svg } from "../dom.js";
import { gradeAndScore, GRADES } from "../stats.js";

/** @import { Json } from "../api.js" */
/** @typedef {{caption: string, value: (level: Json) => number, top: number, ticks: [number, string][]}} Axis */

const [LEFT, RIGHT, TOP, BOTTOM] = [58, 8, 22, 24];
/** Less room than this, in pixels, cannot hold a stage's name. */
const NAME_WIDTH = 54;

/** Scores, unless some level has none. @type {(levels: Json[]) => Axis} */
const axisFor = (levels) => {
  if (levels.some(({ stats }) => stats.score === undefined)) {
    return {
      caption: "Grade of each level, since some have no score",
      value: ({ stats }) => GRADES.indexOf(stats.difficulty) + 1,
      top: GRADES.length + 0.5,
      ticks: GRADES.map((grade, index) => [index + 1, grade]),
    };
  }
  const most = Math.max(1, ...levels.map(({ stats }) => stats.score));
  const decade = 10 ** Math.floor(Math.log10(most / 5));
  const step = decade * ([1, 2, 5].find((factor) => most / (factor * decade) <= 6) ?? 10);
  const values = Array.from(
    { length: Math.ceil(most / step) + 1 },
    (_, index) => Number((index * step).toPrecision(3)),
  );
  return {
    caption: "Score of each level",
    value: ({ stats }) => stats.score,
    top: values[values.length - 1] + step / 5,
    ticks: values.map((value) => [value, String(value)]),
  };
};

/** The curve is one tab stop, and arrows move along it. @param {KeyboardEvent} event */
const moveFocus = (event) => {
  const from = /** @type {SVGElement} */ (event.target);
  const to = { ArrowLeft: from.previousElementSibling, ArrowRight: from.nextElementSibling }[event.key];
  if (!(to instanceof SVGElement) || event.altKey || event.metaKey) return;
  event.preventDefault();
  from.tabIndex = -1;
  to.tabIndex = 0;
  to.focus();
};

/** It is drawn in pixels, so that its text is as large on a phone. Levels yet to come leave their places empty.
 * @type {(levels: Json[], counts: number[], width: number, height: number) => HTMLElement} */
export const curve = (levels, counts, width, height) => {
  const axis = axisFor(levels);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const column = (width - LEFT - RIGHT) / total;
  const depth = height - TOP - BOTTOM;
  /** @type {(index: number) => number} */
  const across = (index) => LEFT + index * column;
  /** @type {(value: number) => number} */
  const down = (value) => TOP + depth * (1 - value / axis.top);

  let start = 0;
  const bands = counts.flatMap((count, stage) => {
    const [x, span, first] = [across(start), count * column, start + 1];
    start += count;
    const band = svg("rect", { class: stage % 2 ? "band odd" : "band", x, y: TOP, width: span, height: depth });
    if (span < NAME_WIDTH) return [band];
    return [
      band,
      svg("text", { x: x + span / 2, y: TOP - 8, "text-anchor": "middle" }, `Stage ${stage + 1}`),
      svg("text", { x, y: height - 8 }, String(first)),
    ];
  });
  const ticks = axis.ticks.flatMap(([value, text]) => [
    svg("line", { x1: LEFT, x2: width - RIGHT, y1: down(value), y2: down(value) }),
    svg("text", { x: LEFT - 6, y: down(value) + 4, "text-anchor": "end" }, text),
  ]);
  const spots = levels.map((level, index) => [across(index + 0.5), down(axis.value(level))]);
  const readout = html("span", {}, "Press a point to open its level.");
  const links = levels.map((level, index) => {
    const name = `Level ${index + 1}: ${level.job.size}, ${gradeAndScore(level)}`;
    const read = () => (readout.textContent = name);
    const [cx, cy] = spots[index];
    return svg(
      "a",
      {
        href: levelAddress(level.job, "board"),
        "aria-label": name,
        tabindex: index === 0 ? 0 : -1,
        onpointerenter: read,
        onfocus: read,
      },
      // The whole column takes the press, since a point is too small for a finger.
      svg("rect", { x: across(index), y: TOP, width: column, height: depth }),
      svg("circle", { cx, cy, r: Math.min(5, Math.max(2, column / 2)), "data-grade": level.stats.difficulty }),
    );
  });
  const drawing = svg(
    "svg",
    { class: "curve", role: "group", "aria-label": "Difficulty curve", viewBox: `0 0 ${width} ${height}` },
    ...bands,
    ...ticks,
    svg("text", { x: width - RIGHT, y: height - 8, "text-anchor": "end" }, String(total)),
    svg("polyline", { points: spots.join(" ") }),
    svg("g", { onkeydown: moveFocus }, ...links),
  );
  const legend = GRADES.map((grade) => html("span", { "data-grade": grade }, `● ${grade}`));
  const caption = html("figcaption", {}, html("span", {}, axis.caption), html("span", { class: "row" }, ...legend));
  return html("figure", {}, caption, drawing, html("p", { class: "quiet" }, readout));
};
