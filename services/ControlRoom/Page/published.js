import { decide, patiently, urlOf } from "./api.js";
import { h } from "./dom.js";
import { clock, dayName, sentence } from "./words.js";

const files = { report: "Report", plan: "Plan file", "trip-updates": "Trip updates", alerts: "Alerts" };

/** The plans that have been published for works, each with its files. @param {PublishedView[]} plans */
export const publishedList = (plans) =>
  plans.length > 0 && [
    h("h3", { "data-key": "published" }, "Published plans"),
    h("ul.list", { id: "published", "data-key": "published list" }, plans.map(row)),
  ];

/** @param {PublishedView} plan */
function row({ date, text, by, given, inForce, outdated }) {
  const withdraw = async () =>
    confirm(`Withdraw the plan for ${dayName(date)}? Its works stay declared.`) &&
    decide("published/withdraw", { date });
  const links = Object.entries(files).map(([file, label]) =>
    h(
      "a",
      {
        href: urlOf(`published/${file}`, { date }),
        target: "_blank",
        download: file !== "report" && `${file}-${date}`,
      },
      label,
    ),
  );
  return h(
    "li",
    { "data-key": date },
    h("p", {}, h("b", {}, `${dayName(date)}: `), sentence(text)),
    outdated && h("p.notice", {}, "More works have been declared for that day. Plan it again."),
    h("div.row", {}, links),
    h(
      "div.row",
      {},
      h("span.muted", {}, `${by}, ${clock(given)}`),
      inForce && h("span.tag.chosen", {}, "In force"),
      h("button.controls", { onclick: patiently(withdraw) }, "Withdraw"),
    ),
  );
}
