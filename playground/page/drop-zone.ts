import { element } from "./dom.js";

/** A file input that looks like a place to drop a file. */
export class DropZone {
  readonly #prompt: readonly [name: string, detail: string];
  readonly #name = element("b");
  readonly #detail = element("small", { role: "status" });
  readonly element: HTMLElement;

  constructor(what: string, hint: string, onFiles: (files: File[]) => void, takesSeveral = false) {
    const input = element("input", { type: "file", "aria-label": `Choose ${what}` });
    input.multiple = takesSeveral;
    input.addEventListener("change", () => {
      const files = [...(input.files ?? [])];
      // So that the same file can be chosen again after it is edited.
      input.value = "";
      if (files.length > 0) onFiles(files);
    });
    this.#prompt = [`Drop or choose ${what}`, hint];
    this.element = element("label", { class: "drop" }, input, this.#name, this.#detail);
    this.clear();
  }

  show({ name }: Pick<File, "name">, detail: string, failed = false): void {
    this.#name.textContent = name;
    this.#detail.textContent = detail;
    this.#detail.classList.toggle("error", failed);
    this.element.classList.add("filled");
  }

  clear(): void {
    const [name, detail] = this.#prompt;
    this.show({ name }, detail);
    this.element.classList.remove("filled");
  }

  /** An optional zone gets only the files that are dropped on it. */
  setOptional(isOptional: boolean): void {
    this.element.classList.toggle("optional", isOptional);
  }
}

/**
 * A file that is dropped beside a zone goes to the first that needs one, where a browser would leave the page to show
 * it. Several go to the zone that takes several.
 */
export function catchDrops(): void {
  const zoneFor = ({ target, dataTransfer }: DragEvent) => {
    const visible = [...document.querySelectorAll(".panel:not([hidden]) .drop")];
    const main = visible.find((zone) => zone.querySelector("[multiple]")) ?? visible.at(-1);
    if ([...(dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file").length > 1) return main;
    const under = visible.find((zone) => target instanceof Node && zone.contains(target));
    return under ?? visible.find((zone) => !zone.matches(".filled, .optional")) ?? main;
  };
  const highlight = (chosen?: Element) => {
    for (const zone of document.querySelectorAll(".drop")) zone.classList.toggle("over", zone === chosen);
  };
  addEventListener("dragleave", () => highlight());
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(zoneFor(event));
  });
  addEventListener("drop", (event) => {
    const input = zoneFor(event)?.querySelector("input");
    if (!input || !event.dataTransfer?.files.length) return;
    event.preventDefault();
    highlight();
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change"));
  });
}
