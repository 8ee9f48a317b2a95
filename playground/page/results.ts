import type { Outcome } from "../protocol.js";
import { element } from "./dom.js";

/** The figures of an outcome under a bar with its downloads, or until there is one, an invitation. */
export class Results {
  readonly #invitation: HTMLElement;
  readonly #bar = element("div", { class: "bar" });
  readonly #figures = element("div");
  readonly element: HTMLElement;

  constructor(title: string, ...text: readonly (Node | string)[]) {
    this.#invitation = element("div", { class: "invitation" }, element("h2", {}, title), ...text);
    this.element = element(
      "section",
      { class: "results", "aria-label": "Results" },
      this.#invitation,
      this.#bar,
      this.#figures,
    );
  }

  /** `heading` stays in place if it is already there, and so keeps the focus. */
  show({ figures, downloads }: Outcome, heading?: HTMLElement): void {
    for (const child of [...this.#bar.children].filter((child) => child !== heading)) {
      if (child instanceof HTMLAnchorElement) URL.revokeObjectURL(child.href);
      child.remove();
    }
    if (heading !== undefined && !heading.isConnected) this.#bar.append(heading);
    for (const { label, file } of downloads)
      this.#bar.append(element("a", { class: "button", href: URL.createObjectURL(file), download: file.name }, label));
    // renderSections has escaped all text from the user's files.
    this.#figures.innerHTML = figures;
    this.#invitation.hidden = figures !== "";
  }

  /** Below the figures, until the next are shown. */
  append(more: HTMLElement): void {
    this.#figures.append(more);
  }

  /** On a narrow screen the results lie below the controls. */
  reveal(): void {
    if (this.element.getBoundingClientRect().top > innerHeight / 2) this.element.scrollIntoView();
  }

  clear(): void {
    this.show({ figures: "", downloads: [] });
  }
}
