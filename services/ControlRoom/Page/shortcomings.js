import { byId, h, show } from "./dom.js";
import { shortened } from "./lists.js";
import { state, watch } from "./state.js";
import { clock, sentence, stationLink, trainLink } from "./words.js";

export const startShortcomings = () => watch(["plan", "network", "lengthened"], draw);

function draw() {
  show(
    byId("shortcomings"),
    state.plan?.shortcomings.map(({ kind, title, items }) =>
      h(
        "details",
        { "data-key": kind },
        h("summary", {}, `⚠ ${title}`),
        h("ol.list", {}, shortened(kind, items, row)),
      ),
    ),
  );
}

/** @param {ShortcomingView} shortcoming */
const row = ({ train, call, station, time, what, reason }) =>
  h(
    "li",
    { "data-key": `${train} ${call}` },
    h("p", {}, `${clock(time)} `, trainLink(train, call), " at ", stationLink(station), ` ${what}`),
    h("p.muted", {}, sentence(reason)),
  );
