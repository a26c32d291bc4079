import { h } from "./dom.js";
import { number, sentence } from "./words.js";

/** @param {FeedView[]} feeds */
export const feedList = (feeds) => feeds.length > 0 && [h("h3", { "data-key": "feeds" }, "Feeds"), feeds.map(card)];

/** @param {FeedView} feed */
function card({
  name,
  state,
  trouble,
  matched,
  unmatched,
  rejected,
  notUnderstood,
  lastUnmatched,
  lastRejected,
  lastNotUnderstood,
}) {
  const working = state === "connected" || state === "finished";
  const setAside = { href: `api/set-aside?feed=${encodeURIComponent(name)}`, target: "_blank" };
  return h(
    "div.feed",
    { "data-key": `feed ${name}` },
    h("p", {}, h("b", {}, name), " ", h(working ? "span.tag" : "span.tag.alarm", {}, sentence(state))),
    h(
      "p",
      {},
      `${number(matched)} matched · ${number(unmatched)} unmatched · `,
      rejected > 0 ? h("a", setAside, `${number(rejected)} rejected`) : "0 rejected",
      ` · ${number(notUnderstood)} not understood`,
    ),
    trouble && h("p", {}, sentence(trouble)),
    lastUnmatched && h("p.muted", {}, `Last unmatched: ${lastUnmatched}`),
    lastNotUnderstood && h("p.muted", {}, `Last not understood: ${lastNotUnderstood}`),
    lastRejected && h("p.muted", {}, `Last rejected: ${lastRejected}`),
  );
}
