// The calendar page: a month of a daily channel, and one of its days to play.

import { keepAddress } from "./address.js";
import { ask, call } from "./api.js";
import { button, byId, html, image } from "./dom.js";
import { clearProblems, report } from "./problems.js";
import { playable } from "./stage.js";
import { gradeAndScore, statistics } from "./stats.js";

/** @import { Json } from "./api.js" */

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** Dates are handled in UTC, so that the browser's zone moves none.
 * @type {(date: string, months: number, day: number) => Date} */
const dayOfMonth = (date, months, day) => {
  const moment = new Date(date);
  moment.setUTCMonth(moment.getUTCMonth() + months, day);
  return moment;
};

/** @type {(moment: Date) => string} */
const written = (moment) => moment.toISOString().slice(0, 10);

/** @type {(text: string | null) => text is string} */
const isDate = (text) =>
  /^[1-9]\d{3}-\d\d-\d\d$/.test(text ?? "") && new Date(text ?? "").toJSON()?.slice(0, 10) === text;

/** @type {(date: string, parts: Intl.DateTimeFormatOptions) => string} */
const spelt = (date, parts) => new Date(date).toLocaleDateString("en-GB", { ...parts, timeZone: "UTC" });

/** @type {(channel: string, date: string) => string} */
const pathOf = (channel, date) => `v1/daily/${encodeURIComponent(channel)}?date=${date}`;

export class CalendarPage {
  picker = /** @type {HTMLSelectElement} */ (byId("channel"));
  /** What /v1/daily says. @type {Json} */
  listing = {};
  running = new AbortController();
  /** The day that is open. */
  date = "";

  /** @param {Json[]} rulesets */
  constructor(rulesets) {
    this.rulesets = rulesets;
    this.picker.onchange = () => this.showMonth(this.picker.value, this.date);
    byId("earlier").onclick = () => this.showMonth(this.picker.value, written(dayOfMonth(this.date, -1, 1)));
    byId("later").onclick = () => this.showMonth(this.picker.value, written(dayOfMonth(this.date, 1, 1)));
    byId("today").onclick = () => this.showMonth(this.picker.value, this.listing.today);
  }

  /** @param {URLSearchParams} address */
  async enter(address) {
    const signal = this.restart();
    try {
      this.listing = await ask("v1/daily", undefined, signal);
    } catch (error) {
      if (!signal.aborted) report(error);
      return;
    }
    const { today, last_date } = this.listing;
    /** The operator's own come first. @type {Json[]} */
    const channels = this.listing.channels.toSorted(
      (/** @type {Json} */ a, /** @type {Json} */ b) => b.configured - a.configured,
    );
    this.picker.replaceChildren(...channels.map(({ name }) => html("option", { value: name }, name)));
    const usual = channels.find(({ name, configured }) => configured || name === this.rulesets[0].name) ?? channels[0];
    const date = address.get("date");
    this.showMonth(address.get("channel") ?? usual.name, !isDate(date) ? today : date < last_date ? date : last_date);
  }

  leave() {
    this.running.abort();
  }

  /** Stops whatever was under way. */
  restart() {
    this.running.abort();
    this.running = new AbortController();
    byId("month").ariaBusy = "true";
    return this.running.signal;
  }

  /** Days are fetched one at a time, so that one editor cannot fill the server's queue.
   * @param {string} channel @param {string} date */
  async showMonth(channel, date) {
    const signal = this.restart();
    const { today, last_date } = this.listing;
    clearProblems();
    this.picker.value = channel;
    byId("month-name").textContent = spelt(date, { month: "long", year: "numeric" });
    byId("later").toggleAttribute("disabled", written(dayOfMonth(date, 1, 1)) > last_date);
    byId("horizon").textContent =
      `The server shows days up to ${last_date}. Its daily_future_days sets how far that is.`;
    const length = dayOfMonth(date, 1, 0).getUTCDate();
    const dates = Array.from({ length }, (_, index) => written(dayOfMonth(date, 0, index + 1)));
    /** @param {string} day */
    const card = (day) => {
      const open = () => {
        this.showDay(channel, day, signal);
        byId("day").scrollIntoView({ block: "nearest" });
      };
      const made = button("", open, {
        "data-date": day,
        "aria-current": day === today ? "date" : undefined,
        disabled: day > last_date || undefined,
      });
      made.append(html("time", { datetime: day }, String(Number(day.slice(8)))), html("span", { class: "blank" }));
      return made;
    };
    const cards = new Map(dates.map((day) => [day, card(day)]));
    const blanks = (dayOfMonth(date, 0, 1).getUTCDay() + 6) % 7;
    byId("month").replaceChildren(
      ...WEEKDAYS.map((name) => html("span", { class: "quiet" }, name)),
      ...Array.from({ length: blanks }, () => html("span")),
      ...cards.values(),
    );
    await this.showDay(channel, date, signal);
    // Coming days matter most, since they can still be changed.
    const coming = dates.filter((day) => day >= date && day <= last_date);
    for (const day of [...coming, ...dates.filter((day) => day < date).reverse()]) {
      if (signal.aborted) return;
      await fillCard(/** @type {HTMLElement} */ (cards.get(day)), pathOf(channel, day), signal);
    }
    if (!signal.aborted) byId("month").ariaBusy = "false";
  }

  /** @param {string} channel @param {string} date @param {AbortSignal} signal */
  async showDay(channel, date, signal) {
    this.date = date;
    keepAddress("calendar", `#${new URLSearchParams({ page: "calendar", channel, date })}`);
    for (const card of byId("month").querySelectorAll("button")) card.ariaPressed = String(card.dataset.date === date);
    byId("day-name").textContent = spelt(date, { dateStyle: "full" });
    ["day-board", "day-stats"].forEach((id) => byId(id).replaceChildren());
    try {
      const level = await ask(pathOf(channel, date), undefined, signal);
      if (this.date !== date) return;
      const ruleset = this.rulesets.find(({ name }) => name === level.job.ruleset) ?? {};
      byId("day-board").replaceChildren(...playable(ruleset, level));
      byId("day-stats").replaceChildren(
        html("h2", {}, ruleset.title),
        ...statistics(level),
        ...(date > this.listing.today ? swapHelp(date) : []),
      );
    } catch (error) {
      if (!signal.aborted) report(error);
    }
  }
}

/** @type {(card: HTMLElement, path: string, signal: AbortSignal) => Promise<void>} */
const fillCard = async (card, path, signal) => {
  const blank = /** @type {HTMLElement} */ (card.lastElementChild);
  try {
    const level = await ask(path, undefined, signal);
    const picture = await (await call(`${path}&format=svg`, undefined, signal)).blob();
    const { difficulty, score } = level.stats;
    blank.replaceWith(image(picture, ""));
    card.append(
      html("small", { "data-grade": difficulty }, difficulty),
      html("small", { class: "score" }, String(score ?? "")),
    );
    card.ariaLabel = `${level.date}: ${level.job.ruleset}, ${gradeAndScore(level)}`;
    card.title = card.ariaLabel;
  } catch (error) {
    blank.textContent = "failed";
    card.title = /** @type {Error} */ (error).message;
  }
};

/** @type {(date: string) => Element[]} */
const swapHelp = (date) => [
  html("p", { class: "quiet" }, "To swap this day, add this to the channel's period, or raise its number:"),
  html("pre", {}, `days."${date}" = { reroll = 1 }`),
];
