import { h } from "./dom.js";
import { update } from "./state.js";
import { number } from "./words.js";

// A long list is shown a part at a time, and always ends with the way to the rest. Its view must watch "lengthened".

const firstLength = 40;

/** By a list's key, how many rows the controller has asked for. @type {Map<string, number>} */
const lengths = new Map();

/** @param {string} key */
export const lengthOf = (key) => lengths.get(key) ?? firstLength;

/**
 * The first rows of a list, and after them a button for more.
 * @template T
 * @param {string} key
 * @param {T[]} items
 * @param {(item: T) => Child} row
 * @param {string} [tag] Of the button's row.
 */
export const shortened = (key, items, row, tag = "li") => [
  items.slice(0, lengthOf(key)).map((item) => row(item)),
  moreRow(key, items.length - lengthOf(key), tag),
];

/** Each press doubles the list, so that even a very long one is soon whole. @param {string} key @param {number} rest */
export function moreRow(key, rest, tag = "li") {
  const step = Math.min(rest, lengthOf(key));
  const lengthen = () => {
    lengths.set(key, 2 * lengthOf(key));
    update({ lengthened: key });
  };
  return (
    rest > 0 &&
    h(
      tag,
      { class: "more", "data-key": `more ${key}` },
      h("button", { type: "button", onclick: lengthen }, `Show ${number(step)} more`),
      rest > step && h("span.muted", {}, ` of ${number(rest)}`),
    )
  );
}
