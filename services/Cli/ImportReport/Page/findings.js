/** The list of findings, with its filters. A national railway has ten thousand, so they are shown a page at a time. */
class FindingList {
  static #pageLength = 60;

  #search = byId("search", HTMLInputElement);
  #basis = byId("basis", HTMLSelectElement);
  #tabs = [...byId("lists", HTMLElement).querySelectorAll("button")];
  #rows = byId("findings", HTMLElement);
  #more = byId("more", HTMLButtonElement);
  #spotButton = byId("spot", HTMLButtonElement);
  #list = "";
  /** @type {Spot | null} */
  #spot = null;
  /** @type {Finding[]} */
  #matching = [];
  #data;
  #words;
  #map;

  /** @param {ReportData} data */
  constructor(data) {
    this.#data = data;
    this.#words = new Map(data.findings.map((finding) => [finding, this.#wordsOf(finding)]));
    this.#map = new NetworkMap(data, (spot) => this.#narrowTo(spot));
    this.#search.oninput = () => this.#filter();
    this.#basis.onchange = () => this.#filter();
    this.#more.onclick = () => this.#showMore();
    this.#spotButton.onclick = () => this.#narrowTo(null);
    for (const tab of this.#tabs) {
      tab.onclick = () => {
        this.#list = tab.value;
        this.#filter();
      };
    }
    for (const link of document.querySelectorAll("a[data-places]")) {
      link.addEventListener("click", () => this.#map.goTo(JSON.parse(link.getAttribute("data-places") ?? "[]")));
    }
    this.#filter();
  }

  /**
   * Makes a search ignore letter case and accents.
   * @param {string} text
   */
  static #plain(text) {
    return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  }

  /** @param {Finding} finding */
  #wordsOf({ topic, subject, value, why, trains, places }) {
    const names = places.flatMap((index) => [this.#data.places[index].id, this.#data.places[index].name]);
    return FindingList.#plain([topic, subject, value, why, ...trains, ...names].join("\n"));
  }

  /** @param {Spot | null} spot */
  #narrowTo(spot) {
    this.#spot = spot;
    this.#spotButton.hidden = spot === null;
    this.#spotButton.textContent = `Only ${spot?.map((index) => this.#data.places[index].name).join(" – ")} ✕`;
    this.#map.mark(spot ?? []);
    this.#filter();
  }

  /** @param {Finding} finding */
  #isAtSpot(finding) {
    if (this.#spot === null) return true;
    if (this.#spot.length === 2) return keysOf(finding).includes(keyOf(this.#spot));
    return finding.places[0] === this.#spot[0] || finding.places.at(-1) === this.#spot[0];
  }

  #filter() {
    const terms = FindingList.#plain(this.#search.value).split(/\s+/);
    const basis = this.#basis.value;
    const wanted = this.#data.findings.filter(
      (finding) =>
        (basis === "" || (basis === "doubtful" ? finding.isDoubtful : finding.basis === basis)) &&
        terms.every((term) => this.#words.get(finding)?.includes(term)),
    );
    const isIn = (/** @type {string} */ list) => (/** @type {Finding} */ finding) =>
      list === "" || finding.list === list;
    const here = wanted.filter((finding) => this.#isAtSpot(finding));
    for (const tab of this.#tabs) {
      tab.ariaPressed = String(tab.value === this.#list);
      tab.querySelector("span")?.replaceChildren(here.filter(isIn(tab.value)).length.toLocaleString("en"));
    }

    this.#map.colour(wanted.filter(isIn(this.#list)));
    this.#matching = here.filter(isIn(this.#list));
    this.#rows.replaceChildren();
    this.#showMore();
    byId("scroller", HTMLElement).scrollTop = 0;
  }

  #showMore() {
    const shown = this.#rows.childElementCount;
    const page = this.#matching.slice(shown, shown + FindingList.#pageLength);
    this.#rows.append(...page.map((finding) => this.#rowOf(finding)));
    const left = this.#matching.length - this.#rows.childElementCount;
    this.#more.hidden = left === 0;
    this.#more.textContent = `Show more of the other ${left.toLocaleString("en")}`;
    byId("nothing", HTMLElement).hidden = this.#matching.length > 0;
  }

  /** @param {Finding} finding */
  #rowOf(finding) {
    const badge = (/** @type {string} */ state) => html("span", { className: `badge ${state}` }, state);
    const summary = html(
      "summary",
      {},
      html("b", {}, finding.subject),
      html("span", { className: "badges" }, finding.isDoubtful ? badge("doubtful") : "", badge(finding.basis)),
      html("p", {}, html("i", {}, `${finding.topic}: `), finding.value),
      html("p", { className: "why" }, finding.why),
    );

    // Rows with one name close each other.
    const row = html("details", { name: "finding" }, summary);
    row.ontoggle = () => {
      if (!row.open) return;
      if (row.childElementCount === 1) row.append(editorOf(finding.override));
      this.#map.goTo(finding.places);
    };
    return row;
  }
}

new FindingList(JSON.parse(byId("data", HTMLScriptElement).text));
