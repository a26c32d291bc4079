// The page is one file, so its scripts are joined in the order that ReportPage.cs gives, and share one scope.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${id}.`);
  return element;
}

/**
 * Makes an element. Strings among its children are text, never markup.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, unknown>} properties
 * @param {(Node | string)[]} children
 */
function html(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * Adds a shape to a drawing.
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function draw(parent, tag, attributes = {}, text = "") {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  shape.textContent = text;
  return parent.appendChild(shape);
}

/**
 * A place, or a section in either direction, as a key.
 * @param {number[]} spot
 */
function keyOf(spot) {
  return spot.toSorted((one, other) => one - other).join();
}

/**
 * The keys of the place that a finding is at, or of the sections that it runs over.
 * @param {Finding} finding
 */
function keysOf({ places }) {
  return places.length === 1 ? [keyOf(places)] : places.slice(1).map((to, index) => keyOf([places[index], to]));
}
