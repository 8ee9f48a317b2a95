import type { ReadOptions } from "subspace-learn";
import { messageOf, type Source } from "../protocol.js";
import { button, element, field, select } from "./dom.js";
import { DropZone } from "./drop-zone.js";

const EXAMPLE = "digits.csv";

async function fetchExample(): Promise<File> {
  try {
    const response = await fetch(EXAMPLE);
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    return new File([await response.blob()], EXAMPLE);
  } catch (cause) {
    throw new Error(`The example cannot be loaded. ${messageOf(cause)}`, { cause });
  }
}

/** The flags that a reader's messages name, with how to read each from its control. */
function readingControls(): { fields: HTMLElement[]; read(): ReadOptions } {
  const text = (placeholder = "guessed") =>
    element("input", { placeholder, autocapitalize: "off", spellcheck: "false" });
  const controls = {
    label: text("a name, first, last or a position"),
    ignore: text("columns, with commas between"),
    header: select({ "": "guessed", true: "the first row has names", false: "the first row is data" }),
    delimiter: text(),
    decimal: select({ "": "guessed", ".": "point", ",": "comma" }),
    "skip-lines": element("input", { type: "number", min: "0", placeholder: "guessed" }),
    encoding: text(),
    x: text("the variable with the samples"),
    y: text("the variable with the labels"),
    samples: select({ "": "guessed", rows: "in rows", columns: "in columns" }),
  };
  const converters: Record<string, (value: string) => object> = {
    ignore: (value) => ({ ignore: value.split(",").map((column) => column.trim()) }),
    header: (value) => ({ header: value === "true" }),
    "skip-lines": (value) => ({ skipLines: Number(value) }),
  };
  const entries = Object.entries(controls);
  return {
    fields: entries.map(([flag, control]) => field(`--${flag}`, control)),
    read: () =>
      Object.assign(
        {},
        ...entries.map(([flag, { value }]) => value !== "" && (converters[flag]?.(value) ?? { [flag]: value })),
      ),
  };
}

/** A data file, dropped or the example, and how to read it. */
export class DataPicker {
  readonly zone = new DropZone("a data file", "A table, a spreadsheet, or a MATLAB or NumPy file", (file) =>
    this.#take(file),
  );
  readonly #reading = readingControls();
  readonly #form = element("form", { class: "fields" }, ...this.#reading.fields);
  readonly #notes = element("ul", { class: "remarks" });
  readonly #onSource: (source: Source) => void;
  readonly elements: readonly HTMLElement[];
  /** The example, while it is on its way and nothing else has been chosen. */
  #download: Promise<File> | undefined;
  source: Source | undefined;

  constructor(onSource: (source: Source) => void) {
    this.#onSource = onSource;
    this.#form.addEventListener("change", () => this.source && this.#announce(this.source.file));
    this.elements = [
      this.zone.element,
      button("Use the example: handwritten digits", () => this.useExample(), { class: "link" }),
      this.#notes,
      element("details", {}, element("summary", {}, "How to read it"), this.#form),
    ];
  }

  async useExample(): Promise<void> {
    if (this.#download !== undefined) return;
    const download = fetchExample();
    this.#download = download;
    try {
      const file = await download;
      if (this.#download === download) this.#take(file);
    } catch (error) {
      if (this.#download !== download) return;
      this.#download = undefined;
      this.showNotes([messageOf(error)]);
    }
  }

  /** What was chosen last. If that is the example, it may have to be waited for. */
  async chosen(signal: AbortSignal): Promise<Source | undefined> {
    const cancelled = new Promise((resolve) => signal.addEventListener("abort", resolve));
    await Promise.race([this.#download, cancelled]);
    signal.throwIfAborted();
    return this.source;
  }

  showNotes(notes: readonly string[], warnings: readonly string[] = []): void {
    this.#notes.replaceChildren(
      ...warnings.map((warning) => element("li", { class: "warning" }, warning)),
      ...notes.map((note) => element("li", {}, note)),
    );
  }

  #take(file: File): void {
    this.#download = undefined;
    this.#form.reset();
    this.#announce(file);
  }

  #announce(file: File): void {
    this.source = { id: (this.source?.id ?? 0) + 1, file, options: this.#reading.read() };
    this.zone.show(file, `${Math.ceil(file.size / 1000)} kB`);
    this.showNotes([]);
    this.#onSource(this.source);
  }
}
