// The job that is being tuned. It holds only what the designer has set.

/** @import { Json } from "./api.js" */

/** Sets a field, or takes it out if `value` is undefined.
 * @type {(object: Json, path: string[], value: unknown) => void} */
export const put = (object, [name, ...rest], value) => {
  if (rest.length > 0) {
    const inner = typeof object[name] === "object" ? { ...object[name] } : {};
    put(inner, rest, value);
    value = Object.keys(inner).length > 0 ? inner : undefined;
  }
  if (value === undefined) delete object[name];
  else object[name] = value;
};

/** @type {(object: Json | undefined, path: string[]) => any} */
export const get = (object, path) => path.reduce((inner, name) => inner?.[name], object);

/** The seed `steps` further on. Text counts on from the number at its end.
 * @type {(seed: unknown, steps: number) => string} */
export const seedAfter = (seed, steps) => {
  const text = String(seed ?? 0);
  if (/^-?\d+$/.test(text)) return String(BigInt(text) + BigInt(steps));
  const [, stem, number] = /^(.*?)(\d*)$/s.exec(text) ?? [];
  const next = BigInt(number) + BigInt(steps);
  return next > 0n ? stem + next : stem;
};

/** @type {(text: string) => any} */
export const parsedOrText = (text) => {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
};
