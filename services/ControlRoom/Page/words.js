import { h } from "./dom.js";
import { now } from "./live.js";
import { choose, nameOf, state } from "./state.js";

/** By time zone. @type {Map<string, Intl.DateTimeFormat>} */
const formats = new Map();

/** The parts of a date and time on the railway's clock, wherever the browser is. @param {string | number} instant */
function partsOf(instant) {
  const timeZone = state.network?.timeZone ?? "UTC";
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone,
      weekday: "short",
      day: "numeric",
      month: "short",
      year: "numeric",
      hour: "2-digit",
      minute: "2-digit",
      second: "2-digit",
      hourCycle: "h23",
    });
  formats.set(timeZone, format);
  return Object.fromEntries(format.formatToParts(new Date(instant)).map(({ type, value }) => [type, value]));
}

/** The day is empty if it is today, as in the texts that the server words. @param {string | number} instant */
function dayAndTime(instant, seconds = false) {
  const then = partsOf(instant);
  const today = partsOf(now() || instant);
  const year = then.year === today.year ? "" : ` ${then.year}`;
  const isToday = !year && then.month === today.month && then.day === today.day;
  return {
    day: isToday ? "" : `${then.weekday} ${then.day} ${then.month}${year}`,
    time: `${then.hour}:${then.minute}${seconds ? `:${then.second}` : ""}`,
  };
}

/** Such as "06:30", or "Tue 4 Jun 06:30" on another day. @param {string | number | null} instant */
export function clock(instant, seconds = false) {
  if (instant === null) return "";
  const { day, time } = dayAndTime(instant, seconds);
  return day ? `${day} ${time}` : time;
}

/** The same for a narrow column, with any day above the time. @param {string | null} instant */
export function timeOf(instant) {
  if (instant === null) return null;
  const { day, time } = dayAndTime(instant);
  return h("time", { datetime: instant }, day && h("span.day", {}, `${day} `), time);
}

const days = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" });

/** Such as "Wed 5 Jun". @param {string} date Such as "2030-06-05". */
export const dayName = (date) => days.format(new Date(date)).replace(",", "");

const numbers = new Intl.NumberFormat("en-GB");

/** @param {number} value */
export const number = (value) => numbers.format(Math.round(value));

/** @param {number} value */
export const signed = (value) => `${value < 0 ? "−" : "+"}${number(Math.abs(value))}`;

/** @param {number} seconds */
export const minutes = (seconds) => `${number(seconds / 60)}\u00a0min`;

/** @param {number} amount @param {string} noun */
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** What people call a train. @param {string} id */
export const trainName = (id) => state.trainNames.get(id) ?? id;

/** @param {string} id @param {number} [call] */
export const trainLink = (id, call) =>
  h("button.link", { type: "button", onclick: () => choose({ kind: "train", id, call }) }, trainName(id));

/** @param {string} id */
export const dutyLink = (id) =>
  h("button.link", { type: "button", onclick: () => choose({ kind: "duty", id }) }, `Duty ${id}`);

/** @param {string} id */
export const stationLink = (id) =>
  h("button.link.place", { type: "button", onclick: () => choose({ kind: "station", id }) }, nameOf(id));
