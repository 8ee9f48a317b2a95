import { reportStyle } from "subspace-learn/report";
import type { Outcome } from "../protocol.js";
import { card, element, table } from "./dom.js";

/** The figures of an outcome under a bar with its downloads, or until there is one, an invitation. */
export class Results {
  readonly #invitation: HTMLElement;
  readonly #bar = element("div", { class: "bar" });
  readonly #table = element("div", { class: "above" });
  /** In a shadow tree, which keeps the page's styles, and the ids and radio buttons of another report, apart. */
  readonly #figures = element("div");
  readonly #below = element("div", { class: "below" });
  readonly element: HTMLElement;

  constructor(title: string, ...text: readonly (Node | string)[]) {
    this.#invitation = element("div", { class: "invitation" }, element("h2", {}, title), ...text);
    const host = element("div");
    host.attachShadow({ mode: "open" }).append(element("style", {}, reportStyle), this.#figures);
    this.element = element(
      "section",
      { class: "results", "aria-label": "Results" },
      this.#invitation,
      this.#bar,
      this.#table,
      host,
      this.#below,
    );
  }

  /** `heading` stays in place if it is already there, and so keeps the focus. */
  show({ figures, downloads, table: cells }: Outcome, heading?: HTMLElement): void {
    for (const child of [...this.#bar.children].filter((child) => child !== heading)) {
      if (child instanceof HTMLAnchorElement) URL.revokeObjectURL(child.href);
      child.remove();
    }
    if (heading !== undefined && !heading.isConnected) this.#bar.append(heading);
    for (const { label, file } of downloads)
      this.#bar.append(element("a", { class: "button", href: URL.createObjectURL(file), download: file.name }, label));
    this.#table.replaceChildren(
      ...(cells ? [card("Predictions", element("p", {}, cells.caption), table("Predictions", cells.rows))] : []),
    );
    this.#below.replaceChildren();
    // renderSections has escaped all text from the user's files.
    this.#figures.innerHTML = figures;
    this.#invitation.hidden = figures !== "";
  }

  /** Below the figures, until the next are shown. */
  append(more: HTMLElement): void {
    this.#below.append(more);
  }

  /** Beside the downloads, until the next are shown. */
  offer(action: HTMLElement): void {
    this.#bar.append(action);
  }

  /** On a narrow screen the results lie below the controls, and on a wide one a button may lie below their top. */
  reveal(): void {
    const { top } = this.element.getBoundingClientRect();
    if (top < 0 || top > innerHeight / 2) this.element.scrollIntoView();
  }

  clear(): void {
    this.show({ figures: "", downloads: [] });
  }
}
