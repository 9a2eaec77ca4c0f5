// A level's statistics, as a list and as charts.

import { ACCENT, html, spaced, svg } from "./dom.js";

/** @import { Json } from "./api.js" */

export const GRADES = ["easy", "medium", "hard", "expert"];
const [WIDTH, HEIGHT, MOST_BARS] = [250, 70, 20];
/** @type {Record<string, string>} */
const HISTOGRAMS = { lengths: "Flow lengths", island_sizes: "Island sizes" };

/** @type {(caption: string, shapes: SVGElement[], ends: unknown[]) => HTMLElement} */
const chart = (caption, shapes, [left, right]) => {
  const axis = [
    svg("text", { y: HEIGHT + 14 }, String(left)),
    svg("text", { x: WIDTH, y: HEIGHT + 14, "text-anchor": "end" }, String(right)),
  ];
  const attributes = { class: "chart", role: "img", "aria-label": caption, viewBox: `0 -3 ${WIDTH} ${HEIGHT + 21}` };
  return html("figure", {}, html("figcaption", {}, caption), svg("svg", attributes, ...shapes, ...axis));
};

/** @type {(caption: string, values: number[]) => HTMLElement} */
const histogram = (caption, values) => {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const span = Math.ceil((most - least + 1) / MOST_BARS);
  const counts = Array(Math.floor((most - least) / span) + 1).fill(0);
  values.forEach((value) => counts[Math.floor((value - least) / span)]++);
  const [width, unit] = [WIDTH / counts.length, HEIGHT / Math.max(...counts)];
  const bars = counts.map((count, index) => {
    const height = Math.max(1, count * unit);
    const box = {
      x: index * width + 1,
      y: HEIGHT - height,
      width: width - 2,
      height,
      rx: 2,
      fill: count ? ACCENT : undefined,
    };
    return svg("rect", box, svg("title", {}, `${count} from ${least + index * span}`));
  });
  return chart(caption, bars, [least, most]);
};

/** @type {(curve: number[][]) => HTMLElement} */
const fitnessCurve = (curve) => {
  const [fitnesses, epochs] = [curve.map(([, fitness]) => fitness), curve[curve.length - 1][0]];
  const [low, high] = [Math.min(...fitnesses), Math.max(...fitnesses)];
  const points = curve.map(([epoch, fitness]) =>
    `${(epoch / epochs) * WIDTH},${HEIGHT * (1 - (fitness - low) / (high - low || 1))}`
  );
  const line = svg("polyline", { points: points.join(" "), fill: "none", stroke: ACCENT, "stroke-width": 2 });
  return chart(`Fitness, ${low.toFixed(2)} to ${high.toFixed(2)}`, [line], ["epoch 1", epochs]);
};

/** @type {(figures: Json) => HTMLElement} */
const list = (figures) =>
  html(
    "dl",
    {},
    ...Object.entries(figures).filter(([, value]) => typeof value !== "object").flatMap(([name, value]) => [
      html("dt", {}, spaced(name)),
      html("dd", {}, String(typeof value === "number" ? Number(value.toFixed(3)) : value)),
    ]),
  );

/** @type {(level: Json) => string} */
export const gradeAndScore = ({ stats: { difficulty = "no grade", score } }) =>
  score === undefined ? difficulty : `${difficulty}, score ${score}`;

/** @type {(level: Json) => Element[]} */
export const statistics = ({ stats, effort }) => [
  list({ ...stats, ...effort }),
  ...(stats.techniques ? [html("h2", {}, "Techniques a solver needs"), list(stats.techniques)] : []),
  ...Object.keys(HISTOGRAMS).filter((name) => stats[name]?.length).map((name) =>
    histogram(HISTOGRAMS[name], stats[name])
  ),
  ...(stats.curve ? [fitnessCurve(stats.curve)] : []),
];
