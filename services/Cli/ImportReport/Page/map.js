/** The network, which can be moved and zoomed by mouse, fingers and keys. Lines and names keep their size. */
class NetworkMap {
  #svg = byId("map", SVGSVGElement);
  #world = draw(this.#svg, "g");
  #highlight = draw(this.#world, "path", { class: "highlight" });
  #labels = draw(this.#svg, "g", { class: "labels" });
  /** @type {Map<string, SVGElement>} */
  #shapes = new Map();
  /** @type {Map<EventTarget | null, Spot>} */
  #spots = new Map();
  /** @type {number[]} */
  #selected = [];
  /** A place is drawn at `x + scale * place.x` pixels from the left, and likewise from the top. */
  #view = { x: 0, y: 0, scale: 1 };
  #wholeScale = 1;
  #isDrawingDue = false;
  #places;
  #byWeight;

  /**
   * @param {ReportData} data
   * @param {(spot: Spot | null) => void} choose
   */
  constructor({ places, sections }, choose) {
    this.#places = places;
    this.#byWeight = [...places.keys()].sort((one, other) => places[other].weight - places[one].weight);
    for (const { from, to, tracks } of sections) {
      const title = `${places[from].name} – ${places[to].name}: ${tracks} ${tracks === 1 ? "track" : "tracks"}`;
      this.#add([from, to], `section tracks${Math.min(tracks, 3)}`, title);
    }
    places.forEach((place, index) => this.#add([index], place.isJunction ? "junction" : "station", place.name));
    this.#listenToPointers(choose);
    this.#listenToKeys();
    byId("zoom-in", HTMLElement).onclick = () => this.#zoom(2);
    byId("zoom-out", HTMLElement).onclick = () => this.#zoom(0.5);
    byId("zoom-all", HTMLElement).onclick = () => this.#showAll();
    new ResizeObserver(() => this.#moved()).observe(this.#svg);
    this.#showAll();
  }

  /**
   * Colours each place and section by the most doubtful of these findings that is about it, and greys the rest.
   * @param {Finding[]} findings
   */
  colour(findings) {
    /** @type {Map<string, string>} */
    const states = new Map();
    for (const finding of findings.toReversed()) {
      for (const key of keysOf(finding)) states.set(key, finding.isDoubtful ? "doubtful" : finding.basis);
    }
    for (const [key, shape] of this.#shapes) shape.dataset.state = states.get(key) ?? "none";
  }

  /** @param {number[]} places A place, a section or a way; or nothing. */
  mark(places) {
    this.#selected = places;
    this.#highlight.setAttribute("d", this.#pathOf(places));
    this.#moved();
  }

  /**
   * Marks some places, and brings them into view with their surroundings.
   * @param {number[]} places
   */
  goTo(places) {
    this.mark(places);

    // The area of a view grows with the number of stations in it, and about thirty can be told apart.
    const closest = this.#wholeScale * Math.max(1, Math.sqrt(this.#places.length / 12));
    if (places.length > 0) this.#frame(places, Math.max(closest, this.#view.scale));
  }

  /**
   * @param {Spot} spot
   * @param {string} kind
   * @param {string} title
   */
  #add(spot, kind, title) {
    const group = draw(this.#world, "g", { class: kind });
    draw(group, "title", {}, title);

    // The first path is wider and unseen, so that a thin line is easy to hit.
    for (const name of ["target", "ink"])
      this.#spots.set(draw(group, "path", { class: name, d: this.#pathOf(spot) }), spot);
    this.#shapes.set(keyOf(spot), group);
  }

  /** @param {number[]} places */
  #pathOf(places) {
    const points = places.map((index) => `${this.#places[index].x} ${this.#places[index].y}`);
    return points.length === 0 ? "" : `M${points.join("L")}h0.001`;
  }

  #showAll() {
    this.#frame([...this.#places.keys()], Infinity);
    this.#wholeScale = this.#view.scale;
  }

  /**
   * @param {number[]} places
   * @param {number} largestScale
   */
  #frame(places, largestScale) {
    const { width, height } = this.#svg.getBoundingClientRect();
    const [across, down] = /** @type {const} */ (["x", "y"]).map((axis) => {
      const values = places.map((index) => this.#places[index][axis]).sort((one, other) => one - other);
      const [least, most] = [values[0], values[values.length - 1]];
      return { middle: (least + most) / 2, size: Math.max(most - least, 1) };
    });
    const scale = Math.min(largestScale, (0.8 * width) / across.size, (0.88 * height) / down.size);
    this.#view = { x: width / 2 - scale * across.middle, y: height / 2 - scale * down.middle, scale };
    this.#moved();
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  #pan(right, down) {
    this.#view.x += right;
    this.#view.y += down;
    this.#moved();
  }

  /**
   * @param {number} factor
   * @param {{ clientX: number, clientY: number }} [around] The point that stays where it is. By default the middle.
   */
  #zoom(factor, around) {
    const box = this.#svg.getBoundingClientRect();
    const x = around ? around.clientX - box.left : box.width / 2;
    const y = around ? around.clientY - box.top : box.height / 2;
    const view = this.#view;
    const scale = Math.min(Math.max(view.scale * factor, this.#wholeScale / 2), this.#wholeScale * 500);
    const grown = scale / view.scale;
    this.#view = { x: x + (view.x - x) * grown, y: y + (view.y - y) * grown, scale };
    this.#moved();
  }

  #moved() {
    if (this.#isDrawingDue) return;
    this.#isDrawingDue = true;
    requestAnimationFrame(() => {
      this.#isDrawingDue = false;
      const { x, y, scale } = this.#view;
      this.#world.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
      const crowding = (this.#places.length * this.#wholeScale) / scale;
      this.#svg.classList.toggle("crowded", crowding > 200);
      this.#label();
    });
  }

  // Names go to what is marked and then to the weightiest places, as long as there is room.
  #label() {
    const { width, height } = this.#svg.getBoundingClientRect();
    /** @type {{ left: number, right: number, y: number }[]} */
    const taken = [];
    this.#labels.replaceChildren();
    for (const index of new Set([...this.#selected, ...this.#byWeight])) {
      const place = this.#places[index];
      const x = this.#view.x + this.#view.scale * place.x;
      const y = this.#view.y + this.#view.scale * place.y;
      if (x < 0 || x > width || y < 0 || y > height) continue;
      const letters = [...place.name];
      const name = letters.length > 28 ? `${letters.slice(0, 27).join("")}…` : place.name;
      const room = 7 * Math.min(letters.length, 28) + 12;
      const isLeftOfPlace = x + room > width;
      const box = isLeftOfPlace ? { left: x - room, right: x, y } : { left: x, right: x + room, y };
      const gap = this.#svg.classList.contains("crowded") ? 30 : 14;
      if (taken.some((other) => Math.abs(other.y - y) < gap && other.left < box.right && box.left < other.right))
        continue;
      taken.push(box);
      const side = isLeftOfPlace ? { x: x - 8, "text-anchor": "end" } : { x: x + 8, "text-anchor": "start" };
      draw(this.#labels, "text", { ...side, y: y - 5, class: this.#selected.includes(index) ? "marked" : "" }, name);
    }
  }

  /** @param {(spot: Spot | null) => void} choose */
  #listenToPointers(choose) {
    /** @type {Map<number, PointerEvent>} */
    const pressed = new Map();
    let travelled = 0;
    this.#svg.onpointerdown = (event) => {
      if (pressed.size === 0) travelled = 0;
      pressed.set(event.pointerId, event);
    };
    addEventListener("pointermove", (event) => {
      const before = pressed.get(event.pointerId);
      if (!before) return;
      pressed.set(event.pointerId, event);
      travelled += apart(before, event);
      const other = [...pressed.values()].find((finger) => finger !== event);
      if (other) this.#zoom(apart(event, other) / Math.max(apart(before, other), 1), other);
      else this.#pan(event.clientX - before.clientX, event.clientY - before.clientY);
    });
    addEventListener("pointerup", (event) => pressed.delete(event.pointerId));
    addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
    this.#svg.onclick = (event) => {
      if (travelled < 5) choose(this.#spots.get(event.target) ?? null);
    };
    this.#svg.onwheel = (event) => {
      event.preventDefault();
      this.#zoom(2 ** (-Math.max(-120, Math.min(event.deltaY, 120)) / 240), event);
    };

    /**
     * @param {PointerEvent} one
     * @param {PointerEvent} other
     */
    function apart(one, other) {
      return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    }
  }

  #listenToKeys() {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => this.#pan(60, 0),
      ArrowRight: () => this.#pan(-60, 0),
      ArrowUp: () => this.#pan(0, 60),
      ArrowDown: () => this.#pan(0, -60),
      "+": () => this.#zoom(1.5),
      "-": () => this.#zoom(1 / 1.5),
    };
    this.#svg.onkeydown = (event) => {
      const action = actions[event.key];
      if (!action || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      action();
    };
  }
}
