import { h } from "./dom.js";
import { choose, state } from "./state.js";

/** @type {Map<string, Intl.DateTimeFormat>} */
const formats = new Map();

/** On the railway's clock, wherever the browser is. @param {string | number | null} instant */
export function clock(instant, seconds = false) {
  const timeZone = state.network?.timeZone ?? "UTC";
  const key = `${timeZone} ${seconds}`;
  const format = formats.get(key) ?? new Intl.DateTimeFormat("en-GB", { timeZone, timeStyle: seconds ? "medium" : "short" });
  formats.set(key, format);
  return instant === null ? "" : format.format(new Date(instant));
}

const numbers = new Intl.NumberFormat("en-GB");

/** @param {number} value */
export const number = (value) => numbers.format(Math.round(value));

/** @param {number} value */
export const signed = (value) => `${value < 0 ? "−" : "+"}${number(Math.abs(value))}`;

/** @param {number} seconds */
export const minutes = (seconds) => `${number(seconds / 60)} min`;

/** @param {number} amount @param {string} noun */
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} id @param {number} [call] */
export const trainLink = (id, call) => h("button.link", { type: "button", onclick: () => choose({ kind: "train", id, call }) }, id);
