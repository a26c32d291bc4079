import { generatedNote } from "./crews.js";
import { byId, h, inputById, show, svg, valuesOf } from "./dom.js";
import { lengthOf, moreRow } from "./lists.js";
import { nameOf, state, watch } from "./state.js";
import { number } from "./words.js";

const filter = byId("crew-filter");

/** Each filter has a length of its own, so that a long list does not slow the next one. */
const listKey = () => `duties ${JSON.stringify(valuesOf(filter))}`;

/** @param {() => void} redraw */
export function startCrewFilter(redraw) {
  filter.oninput = redraw;
  filter.onsubmit = (event) => event.preventDefault();
  watch(["lengthened"], redraw);
  watch(["plan"], () => {
    const { bases = [], roles = [] } = state.plan?.roster ?? {};
    const sorted = bases.toSorted((one, other) => nameOf(one).localeCompare(nameOf(other)));
    showOptions("crew-base", "All bases", sorted, nameOf);
    showOptions("crew-role", "All roles", roles, (role) => role);
    inputById("crew-role").hidden = roles.length < 2;
  });
}

/** What the chart of the crews is to be of. */
export const crewQuery = () => ({ ...valuesOf(filter), most: lengthOf(listKey()) });

/**
 * A copy of a chart's times that lies over them, and stays in sight when its rows are scrolled.
 * @param {Element} picture
 */
export function stickyTimes(picture) {
  const labels = [...picture.querySelectorAll(":scope > text:not(.day)")];
  const width = Number(picture.getAttribute("viewBox")?.split(" ")[2]);
  const [top, height] = [Number(labels[0]?.getAttribute("y") ?? 0) - 12, 17];
  const strip = /** @type {SVGElement} */ (
    svg(
      "svg.sticky-times",
      { viewBox: `0 ${top} ${width} ${height}`, "font-size": picture.getAttribute("font-size"), "aria-hidden": "true" },
      labels.map((label) => label.cloneNode(true)),
    )
  );

  // A margin in percent is of the width, by which the picture is scaled too.
  strip.style.marginBlock = `${(100 * top) / width}% ${(-100 * (top + height)) / width}%`;
  return strip;
}

/** What goes under the chart. @param {number} total How many duties fit the filter. */
export const crewFooter = (total) =>
  h(
    "div.row.chart-footer",
    {},
    total === 0 && h("p.muted", {}, "No duty fits."),
    total > 0 && h("p.muted", {}, `${number(Math.min(total, lengthOf(listKey())))} of ${number(total)} duties.`),
    moreRow(listKey(), total - lengthOf(listKey()), "p"),
    generatedNote(),
  );

/** @param {string} id @param {string} all @param {string[]} values @param {(value: string) => string} label */
const showOptions = (id, all, values, label) =>
  show(
    byId(id),
    h("option", { value: "" }, all),
    values.map((value) => h("option", { value, "data-key": value }, label(value))),
  );
