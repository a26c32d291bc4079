import { h, svg } from "./dom.js";
import { now } from "./live.js";
import { clock } from "./words.js";

/**
 * When a disruption may end. Each band of the strip holds a tenth of the chance, so the darker, the likelier.
 * @param {DisruptionView} disruption
 */
export function forecastOf({ forecast, expectedEnd, estimated }) {
  if (!forecast) return null;
  const [from, ends, planned] = [now(), forecast.deciles.map(Date.parse), Date.parse(expectedEnd ?? "")];
  const span = 1.05 * (Math.max(ends[8], planned || 0) - from);
  const edges = [from, ...ends].map((time) => (100 * Math.max(0, time - from)) / span);
  const widths = ends.map((_, band) => Math.max(0.5, edges[band + 1] - edges[band]));
  const [early, middle, late] = [0, 4, 8].map((decile) => clock(forecast.deciles[decile]));
  const summary = `Forecast: as likely before as after ${middle}; 8 in 10 end from ${early} to ${late}`;
  const bands = ends.map((_, band) =>
    svg("rect", {
      x: edges[band],
      width: widths[band],
      y: 3,
      height: 10,
      "fill-opacity": 0.1 + (0.8 * Math.min(...widths)) / widths[band],
    }),
  );
  return h(
    "div.forecast",
    { "data-key": "forecast" },
    svg(
      "svg",
      { viewBox: "0 0 100 16", preserveAspectRatio: "none", role: "img", "aria-label": summary },
      bands,
      planned > from && svg("path", { d: `M${(100 * (planned - from)) / span} 0v16` }),
    ),
    h(
      "p",
      {},
      `${summary}. `,
      h("span.muted", {}, `The line is ${estimated ? "the controller's estimate" : "what plans assume"}.`),
    ),
    h("p.muted", {}, `Basis: ${forecast.basis}.`),
  );
}
