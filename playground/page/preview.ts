import type { Inspection, Preview } from "../protocol.js";
import { element, table } from "./dom.js";

const MOST_CLASSES = 40;

function classList({ classes }: Preview): HTMLElement {
  const items = classes
    .slice(0, MOST_CLASSES)
    .map(([label, size]) => element("li", {}, `${label} `, element("b", {}, String(size))));
  if (classes.length > MOST_CLASSES) items.push(element("li", {}, `and ${classes.length - MOST_CLASSES} more`));
  return element("ul", { class: "classes", "aria-label": "Class sizes" }, ...items);
}

const partsOf = (preview: Preview) => [
  element("p", {}, preview.layout),
  table("The first samples and features", preview.corner),
  classList(preview),
  element(
    "ul",
    { class: "remarks" },
    ...preview.warnings.map((warning) => element("li", { class: "warning" }, warning)),
    ...preview.notes.map((note) => element("li", {}, note)),
  ),
];

/** Shows how the files were read, so that a wrong guess is seen before anything is fitted. */
export class PreviewCard {
  readonly #body = element("div", { class: "fields" });
  readonly element = element(
    "details",
    { class: "card preview", hidden: "" },
    element("summary", {}, element("h2", {}, "How the data was read")),
    this.#body,
  );

  show({ preview, fault }: Pick<Inspection, "preview" | "fault">): void {
    this.#body.replaceChildren(
      ...(fault ? [element("p", { class: "error", role: "alert" }, fault)] : []),
      ...(preview ? partsOf(preview) : []),
    );
    this.element.hidden = !preview && !fault;
    this.element.open = true;
    this.element.ariaBusy = "false";
  }

  /** What is shown stays until the next comes, so that the page does not jump. */
  outdate(): void {
    this.element.ariaBusy = "true";
  }

  fold(): void {
    this.element.open = false;
  }
}
