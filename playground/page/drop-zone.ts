import { element } from "./dom.js";

/** A file input that looks like a place to drop a file. */
export class DropZone {
  readonly #name: HTMLElement;
  readonly #detail: HTMLElement;
  readonly element: HTMLElement;

  constructor(what: string, hint: string, onFile: (file: File) => void) {
    const input = element("input", { type: "file", "aria-label": `Choose ${what}` });
    input.addEventListener("change", () => {
      const file = input.files?.[0];
      // So that the same file can be chosen again after it is edited.
      input.value = "";
      if (file !== undefined) onFile(file);
    });
    this.#name = element("b", {}, `Drop or choose ${what}`);
    this.#detail = element("small", { role: "status" }, hint);
    this.element = element("label", { class: "drop" }, input, this.#name, this.#detail);
  }

  show({ name }: File, detail: string, failed = false): void {
    this.#name.textContent = name;
    this.#detail.textContent = detail;
    this.#detail.classList.toggle("error", failed);
    this.element.classList.add("filled");
  }
}

/** A file that is dropped beside a zone goes to the first empty one, where a browser would leave the page to show it. */
export function catchDrops(): void {
  const zoneFor = ({ target }: DragEvent) => {
    const visible = [...document.querySelectorAll(".panel:not([hidden]) .drop")];
    const under = visible.find((zone) => target instanceof Node && zone.contains(target));
    return under ?? visible.find((zone) => !zone.matches(".filled")) ?? visible.at(-1);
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
    const first = new DataTransfer();
    first.items.add(event.dataTransfer.files[0]);
    input.files = first.files;
    input.dispatchEvent(new Event("change"));
  });
}
