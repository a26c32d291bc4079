import { byId, h, show } from "./dom.js";
import { nameOf, state, watch } from "./state.js";
import { clock, number, sentence, trainLink } from "./words.js";

const mostShown = 50;

export const startShortcomings = () => watch(["plan", "network"], draw);

function draw() {
  show(byId("shortcomings"), state.plan?.shortcomings.map(({ kind, title, items }) => h(
    "details", { "data-key": kind },
    h("summary", {}, `⚠ ${title}`),
    h("ol.list", {},
      items.slice(0, mostShown).map(row),
      items.length > mostShown && h("li.muted", {}, `and ${number(items.length - mostShown)} more, in the printable report`)))));
}

/** @param {ShortcomingView} shortcoming */
const row = ({ train, call, station, time, what, reason }) => h(
  "li", { "data-key": `${train} ${call}` },
  h("p", {}, `${clock(time)} `, trainLink(train, call), ` at ${nameOf(station)} ${what}`),
  h("p.muted", {}, sentence(reason)));
