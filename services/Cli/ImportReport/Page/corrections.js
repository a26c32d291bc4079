/**
 * An overrides file as people would type it, with one entry to a line.
 * @param {Overrides} file
 */
function textOf(file) {
  const inline = (/** @type {unknown} */ value) => JSON.stringify(value, null, 1).replace(/\n */g, " ");
  const members = Object.entries(file).map(([key, value]) =>
    Array.isArray(value)
      ? `  "${key}": [\n${value.map((entry) => `    ${inline(entry)}`).join(",\n")}\n  ]`
      : `  "${key}": ${inline(value)}`,
  );
  return `{\n${members.join(",\n")}\n}\n`;
}

/**
 * Adds the entries of one overrides file to another. Two about the same thing become one, as an import would refuse a
 * station that is given twice.
 * @param {Overrides} file
 * @param {Overrides} added
 */
function merge(file, added) {
  for (const [key, value] of Object.entries(added)) {
    const entries = file[key];
    if (!Array.isArray(entries) || !Array.isArray(value)) {
      file[key] = value;
      continue;
    }
    for (const entry of value) {
      const same = entries.find((other) => subjectOf(other) === subjectOf(entry));
      if (same === undefined) entries.push(entry);
      else Object.assign(same, entry);
    }
  }
  return file;

  /** @param {Record<string, unknown> | string} entry */
  function subjectOf(entry) {
    return JSON.stringify(typeof entry === "string" ? entry : [entry.id, entry.route, entry.from, entry.to]);
  }
}

/**
 * Copies a box's text. Where the browser keeps the clipboard from a page, the text is left selected for the user.
 * @param {HTMLTextAreaElement} box
 * @param {HTMLElement} status
 */
async function copy(box, status) {
  box.select();
  try {
    await navigator.clipboard.writeText(box.value);
    status.textContent = "Copied.";
  } catch {
    status.textContent = "Press Ctrl+C to copy.";
  }
}

/**
 * Adds an override to the corrections that the user is collecting, and says how that went.
 * @param {string} text
 */
function collect(text) {
  const collected = byId("collected", HTMLTextAreaElement);
  try {
    collected.value = textOf(merge(JSON.parse(collected.value.trim() || "{}"), JSON.parse(text)));
    return "Added to your corrections, below.";
  } catch (error) {
    return `Not added, as this or your corrections are not plain JSON. ${error instanceof Error ? error.message : ""}`;
  }
}

/**
 * The override of a finding, which can be edited before it is copied or collected.
 * @param {Overrides} override
 */
function editorOf(override) {
  const text = textOf(override);
  const box = html("textarea", {
    value: text,
    rows: text.split("\n").length,
    spellcheck: false,
    ariaLabel: "Override",
  });
  const status = html("span", { role: "status" });
  return html(
    "div",
    { className: "override" },
    html("p", {}, "If that is wrong, put the right value into this override:"),
    box,
    html("button", { onclick: () => copy(box, status) }, "Copy"),
    html("button", { onclick: () => (status.textContent = collect(box.value)) }, "Add to my corrections"),
    status,
  );
}

byId("copy-collected", HTMLElement).onclick = () =>
  copy(byId("collected", HTMLTextAreaElement), byId("collected-status", HTMLElement));
