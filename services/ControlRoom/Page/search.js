import { get, messageOf, oneAtATime, toast } from "./api.js";
import { hasDuties } from "./crews.js";
import { byId, h, inputById, show } from "./dom.js";
import { choose } from "./state.js";

const firstLength = 10;

export function startSearch() {
  const [box, list] = [inputById("search"), byId("found")];
  /** @type {Found[]} */
  let found = [];
  let [active, answered, wanted] = [0, "", false];

  // One more than is shown is asked for, to know whether there are more. The row after the last then leads to them.
  let length = firstLength;

  const search = oneAtATime(async () => {
    const text = box.value;
    found = await get("search", { q: text, most: length + 1 }).catch((error) => (toast(messageOf(error), true), []));
    if (text !== answered) active = 0;
    answered = text;
    draw();
    if (wanted && answered === box.value) take(found[0]);
  });

  box.oninput = () => {
    length = firstLength;
    search();
  };
  box.onfocus = draw;
  box.onblur = () => (list.hidden = true);
  box.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && found.length > 0) {
      event.preventDefault();
      active = (active + step + found.length) % found.length;
      draw();
    } else if (event.key === "Enter") {
      // Somebody who types fast is ahead of the answer.
      wanted = answered !== box.value;
      if (!wanted) take(found[active]);
    }
  };
  list.onmousedown = (event) => event.preventDefault();

  /** @param {Found | undefined} result */
  function take(result) {
    wanted = false;
    if (!result) return;
    if (result === found[length]) {
      active = length;
      length *= 4;
      search();
      return;
    }
    [box.value, answered, found] = ["", "", []];
    draw();
    choose({ kind: result.kind, id: result.id });
  }

  function draw() {
    list.hidden = box.value.trim() === "";
    box.ariaExpanded = `${!list.hidden}`;
    box.setAttribute("aria-activedescendant", `found-${active}`);
    show(
      list,
      found.length === 0 && h("li.muted", {}, `No train${hasDuties() ? ", duty" : ""} or station is called that.`),
      found.map((result, index) =>
        h(
          "li",
          { id: `found-${index}`, role: "option", "aria-selected": `${index === active}`, onclick: () => take(result) },
          index === length ? h("b", {}, "More…") : result.text,
        ),
      ),
    );
    list.children[active]?.scrollIntoView({ block: "nearest" });
  }
}
