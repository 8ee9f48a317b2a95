import { type Inspection, messageOf, type Source } from "../protocol.js";
import { button, card } from "./dom.js";
import { DropZone } from "./drop-zone.js";
import { PreviewCard } from "./preview.js";
import { ReadingForm } from "./reading-form.js";
import { Cancelled, type Runner } from "./runner.js";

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

const sizeOf = ({ size }: File) => `${Math.ceil(size / 1000)} kB`;

interface Settings {
  readonly purpose: "train" | "apply";
  /** The files, or the way to read them, have changed. */
  onChange(): void;
  /** Takes those of several files that are neither data nor labels, and gives back the rest. */
  sift?(files: File[]): File[];
}

/** A data file, any sample sheet, and how to read them. They are read after each change, and shown in `preview`. */
export class DataPicker {
  readonly #runner: Runner;
  readonly #settings: Settings;
  readonly #zone = new DropZone(
    "a data file",
    "A table, a workbook, or a MATLAB or NumPy file",
    (files) => this.#takeFiles(files),
    true,
  );
  readonly #sheetZone = new DropZone("a sample sheet", "Or a list of labels, if the data has none", ([file]) =>
    this.#takeSheet(file),
  );
  readonly #remove = button("Remove the sample sheet", () => this.#takeSheet(undefined), { class: "link", hidden: "" });
  readonly #example = button("Use the example: handwritten digits", () => this.useExample(), { class: "link" });
  readonly #form: ReadingForm;
  readonly preview = new PreviewCard();
  readonly element: HTMLElement;
  #file: File | undefined;
  #sheet: File | undefined;
  #model: File | undefined;
  #source: Source | undefined;
  /** The example, while it is on its way and nothing else has been chosen. */
  #download: Promise<File> | undefined;
  /** Settles when the source has been read, with why it cannot be used. */
  #fault: Promise<string | undefined> | undefined;

  constructor(runner: Runner, settings: Settings) {
    [this.#runner, this.#settings] = [runner, settings];
    this.#form = new ReadingForm(settings.purpose, () => this.#update());
    this.#sheetZone.setOptional(true);
    const zones = [this.#zone.element, this.#sheetZone.element];
    this.element = card("Data", ...zones, this.#remove, this.#form.element, this.#example);
    this.element.classList.add("input");
  }

  async useExample(): Promise<void> {
    if (this.#download !== undefined) return;
    const download = fetchExample();
    this.#download = download;
    try {
      const file = await download;
      if (this.#download === download) this.#take(file, undefined);
    } catch (error) {
      if (this.#download !== download) return;
      this.#download = undefined;
      this.preview.show({ fault: messageOf(error) });
    }
  }

  /** From now on, the data is read as this model needs it. */
  readFor(model: File | undefined): void {
    this.#model = model;
    this.#update();
  }

  /** What was chosen last, once it has arrived and been read. It throws if that cannot be used. */
  async chosen(signal: AbortSignal): Promise<Source> {
    const cancelled = new Promise<undefined>((resolve) => signal.addEventListener("abort", () => resolve(undefined)));
    await Promise.race([this.#download, cancelled]);
    signal.throwIfAborted();
    const source = this.#source;
    if (source === undefined) throw new Error("First choose a data file, or the example.");
    this.#fault ??= this.#inspect(source);
    const fault = await Promise.race([this.#fault, cancelled]);
    signal.throwIfAborted();
    if (source !== this.#source) return this.chosen(signal);
    if (fault !== undefined) throw new Error(fault);
    return source;
  }

  #takeFiles(all: File[]): void {
    // A sheet has a few cells for each sample, and so is the smaller.
    const files = (all.length > 1 ? (this.#settings.sift?.(all) ?? all) : all).toSorted((a, b) => b.size - a.size);
    const [file, sheet] = files;
    if (files.length > 2) {
      this.preview.show({
        fault: `Those are ${files.length} files. Choose one data file, and at most one sample sheet.`,
      });
    } else if (file !== undefined) {
      // Another table's list of labels would fit this one too, if it had as many samples.
      const isSameTable = this.#file === undefined || this.#file.name === file.name;
      this.#take(file, sheet ?? (isSameTable ? this.#sheet : undefined));
    }
  }

  #take(file: File, sheet: File | undefined): void {
    this.#download = undefined;
    this.#file = file;
    this.#form.element.reset();
    this.#takeSheet(sheet);
  }

  #takeSheet(sheet: File | undefined): void {
    this.#sheet = sheet;
    if (sheet) this.#sheetZone.show(sheet, sizeOf(sheet));
    else this.#sheetZone.clear();
    this.#remove.hidden = !sheet;
    this.#form.forgetColumns();
    this.#update();
  }

  #update(): void {
    this.#runner.cancel();
    this.#settings.onChange();
    if (this.#file === undefined) return;
    const { options, groups } = this.#form.read();
    const id = (this.#source?.id ?? 0) + 1;
    this.#source = { id, file: this.#file, options: { ...options, labels: this.#sheet ?? options.labels }, groups };
    this.#fault = this.#inspect(this.#source);
  }

  async #inspect(source: Source): Promise<string | undefined> {
    const { purpose } = this.#settings;
    this.#zone.show(source.file, "Reading…");
    this.preview.outdate();
    let inspection: Inspection;
    try {
      inspection = await this.#runner.run("inspect", { source, purpose, model: this.#model });
    } catch (error) {
      if (source !== this.#source) return undefined;
      const isCancelled = error instanceof Cancelled;
      // It is read again when it is next needed.
      if (isCancelled) this.#fault = undefined;
      inspection = {
        offers: { sheets: [], sampleSheet: [], table: [] },
        fault: isCancelled ? "The reading was cancelled." : messageOf(error),
      };
    }
    const { preview, fault } = inspection;
    this.#zone.show(source.file, preview?.size ?? "It could not be read.", preview === undefined);
    this.#sheetZone.setOptional(purpose === "apply" || preview?.classes.length !== 0);
    this.#form.show(inspection, this.#sheet !== undefined);
    this.preview.show(inspection);
    return fault;
  }
}
