type Child = Node | string;

/** Strings among the children are always text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.append(...children);
  return created;
}

let ids = 0;
export const newId = () => `id${++ids}`;

export function button(
  text: string,
  onClick: () => void,
  attributes: Readonly<Record<string, string>> = {},
): HTMLButtonElement {
  const created = element("button", { type: "button", ...attributes }, text);
  created.addEventListener("click", onClick);
  return created;
}

/** `choices` maps each value to its text. */
export function select(choices: Readonly<Record<string, string>>): HTMLSelectElement {
  return element("select", {}, ...Object.entries(choices).map(([value, text]) => new Option(text, value)));
}

/** A control with its name and, below, any hints. */
export function field(name: string, control: HTMLElement, ...hints: readonly HTMLElement[]): HTMLElement {
  control.id = newId();
  for (const hint of hints) hint.id = newId();
  if (hints.length > 0) control.setAttribute("aria-describedby", hints.map(({ id }) => id).join(" "));
  return element(
    "div",
    { class: "field" },
    element("label", { class: "field-name", for: control.id }, name),
    control,
    ...hints,
  );
}

export const card = (title: string, ...children: readonly Child[]) =>
  element("section", { class: "card" }, element("h2", {}, title), ...children);

export const folded = (title: string, ...children: readonly Child[]) =>
  element("details", {}, element("summary", {}, title), ...children);

/** A table that scrolls by itself, from its header and its rows. */
export function table(label: string, [header, ...rows]: readonly (readonly string[])[]): HTMLElement {
  const head = element("tr", {}, ...header.map((name) => element("th", { scope: "col" }, name)));
  const body = rows.map(([name, ...cells]) =>
    element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((cell) => element("td", {}, cell))),
  );
  return element(
    "div",
    { class: "cells", tabindex: "0" },
    element("table", { "aria-label": label }, element("thead", {}, head), element("tbody", {}, ...body)),
  );
}

/** A tool: its controls, and beside or below them what it shows. */
export const panel = (controls: readonly Child[], ...outputs: readonly Child[]) =>
  element(
    "div",
    { class: "panel" },
    element("div", { class: "controls" }, ...controls),
    element("div", { class: "outputs" }, ...outputs),
  );
