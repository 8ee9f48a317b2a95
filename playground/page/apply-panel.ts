import { CONTROL_NAMES } from "../control-names.js";
import { messageOf } from "../protocol.js";
import { Activity } from "./activity.js";
import { DataPicker } from "./data-picker.js";
import { card, element, field, panel, select } from "./dom.js";
import { DropZone } from "./drop-zone.js";
import { Results } from "./results.js";
import { Cancelled, Runner } from "./runner.js";

const isModel = ({ name }: File) => /\.(model|safetensors)$/i.test(name);

export class ApplyPanel {
  readonly #runner = new Runner();
  readonly #inspector = new Runner();
  readonly #zone = new DropZone("a model", "Or train one here first", ([file]) => this.#take(file, true));
  readonly #data = new DataPicker(this.#runner, {
    purpose: "apply",
    onChange: () => this.#forget(),
    sift: (files) => {
      const model = files.find(isModel);
      if (model) this.#take(model, true);
      return files.filter((file) => file !== model);
    },
  });
  readonly #unknown = select({
    "": "never",
    0.01: "least typical 1 %",
    0.05: "least typical 5 %",
    0.1: "least typical 10 %",
    0.2: "least typical 20 %",
  });
  readonly #unknownHint = element("small");
  readonly #activity = new Activity("Apply", this.#runner, () => this.#apply());
  readonly #results = new Results(
    "Train anywhere, predict here",
    element("p", {}, "A model that you train on this page is ready here. So is a model file from a server:"),
    element("code", {}, "subspace compare data.csv -o model.safetensors"),
  );
  readonly element: HTMLElement;
  #model: File | undefined;
  #isUsersOwn = false;

  constructor() {
    const model = card("Model", this.#zone.element, field(CONTROL_NAMES.unknown, this.#unknown, this.#unknownHint));
    model.classList.add("input");
    const outputs = [this.#data.preview.element, this.#results.element];
    this.element = panel([model, this.#data.element, this.#activity.element], ...outputs);
    this.#allowUnknown(true);
    this.#unknown.addEventListener("change", () => this.#forget());
  }

  /** A model that has just been trained. It does not displace one that the user has brought. */
  offer(model: File): void {
    if (!this.#isUsersOwn) this.use(model);
  }

  use(model: File): void {
    if (model !== this.#model) this.#take(model, false);
  }

  #forget(): void {
    this.#results.clear();
    this.#activity.say("");
  }

  #allowUnknown(isPossible: boolean): void {
    this.#unknown.disabled = !isPossible;
    if (!isPossible) this.#unknown.value = "";
    this.#unknownHint.textContent = isPossible
      ? "For samples that may be of no class that the model knows. About this share of the others is refused too."
      : "This model cannot tell how typical a sample is. One from the comparison can.";
  }

  async #take(file: File, isUsersOwn: boolean): Promise<void> {
    [this.#model, this.#isUsersOwn] = [file, isUsersOwn];
    this.#data.readFor(file);
    this.#zone.show(file, "Reading…");
    try {
      const { description, knowsTypicality } = await this.#inspector.run("describeModel", file);
      this.#zone.show(file, description);
      this.#allowUnknown(knowsTypicality);
    } catch (error) {
      if (!(error instanceof Cancelled)) this.#zone.show(file, messageOf(error), true);
    }
  }

  #apply(): Promise<void> {
    return this.#activity.run(async (tell, signal) => {
      const source = await this.#data.chosen(signal);
      if (this.#model === undefined) throw new Error("First choose a model, or train one.");
      const unknown = this.#unknown.value === "" ? undefined : Number(this.#unknown.value);
      this.#results.show(await this.#runner.run("applyModel", { file: this.#model, source, unknown }, tell));
      this.#data.preview.fold();
      this.#results.reveal();
    });
  }
}
