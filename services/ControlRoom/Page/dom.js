// Elements are built here and nowhere else, and never from a string of markup, so every name stays text.

/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: Event) => unknown)>} Attributes */

const handlers = ["onclick", "onsubmit", "onchange"];

/** @param {string} tag Such as "p.muted". @param {Attributes} [attributes] @param {Child[]} children */
export const h = (tag, attributes, ...children) =>
  /** @type {HTMLElement} */ (fill(document.createElement(tag.split(".")[0]), tag, attributes, children));

/** @param {string} tag @param {Attributes} [attributes] @param {Child[]} children */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag.split(".")[0]), tag, attributes, children);

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** The fields of a form that are filled in. @param {EventTarget | null} form @returns {Record<string, string>} */
export const valuesOf = (form) =>
  Object.fromEntries(
    [...new FormData(/** @type {HTMLFormElement} */ (form))]
      .map(([name, value]) => [name, `${value}`.trim()])
      .filter(([, value]) => value),
  );

/**
 * Makes an element hold these children by changing those that it has. Focus, typed text and open lists then outlive a
 * new plan.
 * Children with a data-key are matched by it, and others by their place.
 * @param {Element} parent @param {Child[]} children
 */
export function show(parent, ...children) {
  const focused = document.activeElement;
  mendChildren(parent, nodesOf(children));

  // An element that is moved loses the focus.
  if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
}

/**
 * Makes an element hold these very nodes. Those in their places are left alone.
 * @param {Element} parent
 * @param {Node[]} nodes
 */
export function arrange(parent, nodes) {
  const wanted = new Set(nodes);
  for (const old of [...parent.childNodes].filter((node) => !wanted.has(node))) old.remove();
  let here = parent.firstChild;
  for (const node of nodes) {
    if (node === here) here = here.nextSibling;
    else parent.insertBefore(node, here);
  }
}

/** @param {Element} parent @param {Node[]} wanted */
function mendChildren(parent, wanted) {
  const olds = Map.groupBy(parent.childNodes, keyOf);
  arrange(
    parent,
    wanted.map((node) => {
      const alike = olds.get(keyOf(node));
      return alike?.[0]?.nodeName === node.nodeName ? mend(/** @type {Node} */ (alike.shift()), node) : node;
    }),
  );
}

/**
 * A row of tabs, which the arrow keys move along.
 * @template {string} T @param {Element} list @param {Partial<Record<T, string>>} labels
 * @param {T} chosen @param {(tab: T) => void} choose
 */
export function showTabs(list, labels, chosen, choose) {
  const tabs = /** @type {T[]} */ (Object.keys(labels));
  show(
    list,
    tabs.map((tab) =>
      h(
        "button",
        {
          role: "tab",
          "aria-selected": `${tab === chosen}`,
          tabindex: tab === chosen ? 0 : -1,
          onclick: () => choose(tab),
        },
        labels[tab],
      ),
    ),
  );
  /** @type {HTMLElement} */ (list).onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (tabs.indexOf(chosen) + step + tabs.length) % tabs.length;
    choose(tabs[next]);
    /** @type {HTMLElement} */ (list.children[next]).focus();
  };
}

/** @param {Element} element @param {string} tag @param {Attributes | undefined} attributes @param {Child[]} children */
function fill(element, tag, attributes, children) {
  const classes = [...tag.split(".").slice(1), attributes?.class].filter(Boolean).join(" ");
  /** @type {Attributes} */
  const all = { ...attributes, class: classes || null };
  for (const [name, value] of Object.entries(all)) {
    if (typeof value === "function") Reflect.set(element, name, value);
    else if (value !== false && value !== null && value !== undefined) element.setAttribute(name, `${value}`);
  }
  element.append(...nodesOf(children));
  return element;
}

/** @param {Child[]} children @returns {Node[]} */
const nodesOf = (children) =>
  children.flatMap((child) =>
    Array.isArray(child)
      ? nodesOf(child)
      : child instanceof Node
        ? [child]
        : child || child === 0
          ? [new Text(`${child}`)]
          : [],
  );

/** @param {Node} node */
const keyOf = (node) => (node instanceof Element ? node.getAttribute("data-key") : null);

/** @param {Node} old @param {Node} fresh */
function mend(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return old;
  }
  takeHandlers(old, fresh);
  if (old.isEqualNode(fresh)) {
    const olds = old.querySelectorAll("*");
    fresh.querySelectorAll("*").forEach((one, place) => takeHandlers(olds[place], one));
    return old;
  }
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open" && name !== "aria-busy") old.removeAttribute(name);
  }
  for (const name of fresh.getAttributeNames()) {
    const value = fresh.getAttribute(name) ?? "";
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  mendChildren(old, [...fresh.childNodes]);
  return old;
}

/** @param {Element} old @param {Element} fresh */
function takeHandlers(old, fresh) {
  for (const name of handlers) Reflect.set(old, name, Reflect.get(fresh, name));
}
