// The controls that say how a data file is to be read.
import { CONTROL_NAMES, type Flag } from "../control-names.js";
import type { Column, Inspection, Source } from "../protocol.js";
import { element, field, folded, newId, select } from "./dom.js";

type Picks = Pick<Source, "options" | "groups">;

/** Sets a column's value apart from the words that stand beside it in a list. */
const COLUMN = "column:";

const text = (placeholder: string) => element("input", { placeholder, autocapitalize: "off", spellcheck: "false" });
const toList = (value: string) => value.split(",").map((entry) => entry.trim());

/** Each with its flag, and with how to make its text a value. */
const rareControls = (): [Flag, HTMLInputElement | HTMLSelectElement, ((value: string) => unknown)?][] => [
  ["classes", text("all, or such as sick, well"), toList],
  ["features", text("all, or such as M1:M181")],
  ["ignore", text("names, with commas between"), toList],
  ["categorical", text("names, with commas between"), toList],
  ["missing", text("such as -999"), toList],
  ["not-missing", text("a class such as NA"), toList],
  ["header", select({ "": "automatic", names: "names", data: "data" }), (value) => value === "names"],
  ["delimiter", text("automatic")],
  ["decimal", select({ "": "automatic", ".": "point", ",": "comma" })],
  ["skip-lines", element("input", { type: "number", min: "0", placeholder: "automatic" }), Number],
  ["encoding", text("automatic")],
  ["x", text("in a MATLAB or NumPy file")],
  ["y", text("in a MATLAB or NumPy file")],
  ["first-index", element("input", { type: "number", min: "0", max: "1", placeholder: "in a libsvm file" }), Number],
];

const optionOf = (flag: Flag) => flag.replace(/-(.)/, (_, letter: string) => letter.toUpperCase());

/** Replaces the columns of a list. What is picked stays, so that the list never shows other than what was asked for. */
function fill(list: HTMLSelectElement, groups: Readonly<Record<string, readonly Column[]>>): void {
  const [picked] = list.selectedOptions;
  for (const group of list.querySelectorAll("optgroup")) group.remove();
  const add = (label: string, options: HTMLOptionElement[]) =>
    options.length > 0 && list.append(element("optgroup", { label }, ...options));
  for (const [label, columns] of Object.entries(groups))
    add(
      label,
      columns.map(({ name, value }) => new Option(name, COLUMN + value)),
    );
  if (![...list.options].some(({ value }) => value === picked.value)) add("Picked before", [picked]);
  list.value = picked.value;
}

const columnIn = ({ value }: HTMLSelectElement) => (value.startsWith(COLUMN) ? value.slice(COLUMN.length) : undefined);

export class ReadingForm {
  readonly #sheet = select({ "": "automatic" });
  readonly #labels = select({ "": "automatic" });
  readonly #label: HTMLSelectElement;
  readonly #id = select({ "": "automatic" });
  readonly #groups = select({ "": "automatic", replicates: "replicates, even if only suspected", none: "none" });
  readonly #rare = rareControls();
  readonly #orientation = this.#radios({ "": "automatic", rows: "rows", columns: "columns" });
  readonly #workbook = element(
    "div",
    { class: "pair even", hidden: "" },
    field(CONTROL_NAMES.sheet, this.#sheet),
    field(CONTROL_NAMES.labels, this.#labels),
  );
  readonly element: HTMLFormElement;

  constructor(purpose: "train" | "apply", onChange: () => void) {
    const isTraining = purpose === "train";
    this.#label = select({ "": "automatic", ...(isTraining ? { prefix: "prefix of each id" } : { none: "none" }) });
    const hint = element(
      "small",
      {},
      "Samples of one group, such as a patient, are never split between training and test.",
    );
    this.element = element(
      "form",
      { class: "fields", hidden: "" },
      this.#workbook,
      this.#orientation,
      field(CONTROL_NAMES.label, this.#label),
      field(CONTROL_NAMES.id, this.#id),
      ...(isTraining ? [field(CONTROL_NAMES.groups, this.#groups, hint)] : []),
      folded(
        "More",
        element(
          "div",
          { class: "fields" },
          ...this.#rare.map(([flag, control]) => field(CONTROL_NAMES[flag], control)),
        ),
      ),
    );
    this.element.addEventListener("change", ({ target }) => {
      if (target instanceof Node && this.#workbook.contains(target)) this.forgetColumns();
      onChange();
    });
  }

  read(): Picks {
    const rare = this.#rare
      .filter(([, { value }]) => value !== "")
      .map(([flag, { value }, convert = String]) => [optionOf(flag), convert(value)]);
    const options = {
      ...Object.fromEntries(rare),
      samples: this.#orientation.querySelector<HTMLInputElement>(":checked")?.value || undefined,
      sheet: columnIn(this.#sheet),
      labels: columnIn(this.#labels),
      label: columnIn(this.#label) ?? { prefix: "prefix", none: false }[this.#label.value],
      id: columnIn(this.#id),
      groups: columnIn(this.#groups),
    };
    return { options, groups: ({ replicates: "replicates", none: false } as const)[this.#groups.value] };
  }

  /** For when other columns take the place of those that were picked from. */
  forgetColumns(): void {
    for (const list of [this.#label, this.#id, this.#groups]) if (columnIn(list) !== undefined) list.value = "";
  }

  /** A file of labels takes the place of a sheet of the workbook. */
  show({ offers: { sheets, sampleSheet, table }, preview }: Inspection, hasLabelFile: boolean): void {
    this.element.hidden = false;
    this.#workbook.hidden = sheets.length < 2;
    this.#labels.disabled = hasLabelFile;
    for (const list of [this.#sheet, this.#labels])
      fill(list, { "In the workbook": sheets.map((name) => ({ name, value: name })) });
    for (const list of [this.#label, this.#id, this.#groups])
      fill(list, { "In the sample sheet": sampleSheet, "In the data file": table });
    const guess = this.#label.value === "" ? preview?.labelName : undefined;
    this.#label.options[0].text = guess ? `${guess} (automatic)` : "automatic";
  }

  #radios(choices: Readonly<Record<string, string>>): HTMLElement {
    const name = newId();
    const radios = Object.entries(choices).map(([value, text]) =>
      element(
        "label",
        {},
        element("input", { type: "radio", name, value, ...(value === "" && { checked: "" }) }),
        text,
      ),
    );
    return element(
      "div",
      { class: "field", role: "radiogroup", "aria-labelledby": name },
      element("span", { class: "field-name", id: name }, CONTROL_NAMES.samples),
      element("div", { class: "modes" }, ...radios),
    );
  }
}
