import { AutoClassifier } from "subspace-learn";
import { type Ranking, renderSections } from "subspace-learn/report";
import { CONTROL_NAMES } from "../control-names.js";
import { messageOf, type OnProgress, type Outcome, type Recipe, type Source } from "../protocol.js";
import type { Scored } from "../worker/train.js";
import { Activity } from "./activity.js";
import { DataPicker } from "./data-picker.js";
import { button, element, field, folded, panel, select } from "./dom.js";
import { MethodList } from "./method-list.js";
import { optionForm } from "./option-form.js";
import { Results } from "./results.js";
import { Cancelled, Runner } from "./runner.js";

interface Listeners {
  /** A model has been trained. */
  onModel(model: File): void;
  /** The user asks to apply it. */
  onApply(model: File): void;
}

export class TrainPanel {
  readonly #listeners: Listeners;
  readonly #runner = new Runner();
  readonly #data = new DataPicker(this.#runner, { purpose: "train", onChange: () => this.#forget() });
  readonly #methods = new MethodList();
  readonly #scaler = select({ "": "none", Normalizer: "unit rows", StandardScaler: "standard columns" });
  readonly #folds = element("input", { type: "number", min: "2", value: "5" });
  // The data settle the options that are left out.
  readonly #auto = optionForm(AutoClassifier.declaration, ["impute", "categorical"]);
  readonly #comparing = new Activity("Compare methods", this.#runner, () => this.#compare());
  readonly #training = new Activity("Train these methods", this.#runner, () => this.#train(), false);
  readonly #results = new Results(
    "Can your classes be told apart?",
    element(
      "p",
      {},
      "Bring a table of measurements, with the labels in it or in a sample sheet. The comparison tries the methods that suit it, tests its choice on samples that it has not seen, and shows which features matter.",
    ),
    button("Try it on handwritten digits", () => Promise.all([this.#data.useExample(), this.#compare()]), {
      class: "primary",
    }),
  );
  readonly element = panel(
    [
      this.#data.element,
      this.#comparing.element,
      element("section", { class: "card" }, folded("Options of the comparison", this.#auto.element), this.#singles()),
    ],
    this.#data.preview.element,
    this.#results.element,
  );

  constructor(listeners: Listeners) {
    this.#listeners = listeners;
  }

  #singles(): HTMLElement {
    return folded(
      "Pick single methods instead",
      element(
        "div",
        { class: "fields" },
        element(
          "p",
          {},
          "Each is cross-validated on the same folds. One that only projects is followed by the nearest neighbour.",
        ),
        this.#methods.element,
        element("div", { class: "pair" }, field("Scaling", this.#scaler), field(CONTROL_NAMES.folds, this.#folds)),
        this.#training.element,
      ),
    );
  }

  #forget(): void {
    this.#results.clear();
    this.#comparing.say("");
    this.#training.say("");
  }

  #run(activity: Activity, work: (source: Source, tell: OnProgress) => Promise<void>): Promise<void> {
    for (const other of [this.#comparing, this.#training]) other.say("");
    return activity.run(async (tell, signal) => {
      await work(await this.#data.chosen(signal), tell);
      this.#data.preview.fold();
      this.#results.reveal();
    });
  }

  #compare(): Promise<void> {
    return this.#run(this.#comparing, async (source, tell) =>
      this.#showModel(await this.#runner.run("chooseModel", { source, options: this.#auto.read() }, tell)),
    );
  }

  #train(): Promise<void> {
    return this.#run(this.#training, (source, tell) => {
      const shared = { scaler: this.#scaler.value, folds: Number(this.#folds.value) };
      const recipes = this.#methods.read().map((choice) => ({ ...choice, ...shared }));
      return this.#score(source, recipes, tell);
    });
  }

  #showModel(outcome: Outcome, heading?: HTMLElement): void {
    const { model } = outcome;
    this.#results.show(outcome, heading);
    if (model === undefined) return;
    this.#listeners.onModel(model);
    this.#results.offer(button("Apply it to new samples", () => this.#listeners.onApply(model)));
  }

  async #score(source: Source, recipes: readonly Recipe[], tell: OnProgress): Promise<void> {
    const scored: Scored[] = [];
    const failed: { method: string; reason: string }[] = [];
    const ranking = (): Ranking => ({ results: scored.map(({ ranked }) => ranked), failed });
    const soFar = () => ({
      figures: renderSections({ ranking: ranking(), warnings: scored.at(0)?.warnings }),
      downloads: [],
    });
    for (const [i, recipe] of recipes.entries()) {
      try {
        scored.push(
          await this.#runner.run("scoreMethod", { source, recipe }, (text, fraction = 0) =>
            tell(text, (i + fraction) / recipes.length),
          ),
        );
        scored.sort((a, b) => b.ranked.score.mean - a.ranked.score.mean);
      } catch (error) {
        if (error instanceof Cancelled) throw error;
        failed.push({ method: recipe.method, reason: messageOf(error) });
      }
      this.#results.show(soFar());
    }
    if (scored.length === 0) throw new Error(failed[0].reason);

    const menu = select(
      Object.fromEntries(scored.map(({ recipe }, place) => [place, `${place + 1}. ${recipe.method}`])),
    );
    const heading = field("Model", menu);
    const finish = async (tell: OnProgress) => {
      // The figures of another model must not stand under this one's name, even if this fit is cancelled.
      this.#results.show(soFar(), heading);
      const input = { source, scored: scored[menu.selectedIndex], ranking: ranking() };
      this.#showModel(await this.#runner.run("finishModel", input, tell), heading);
    };
    menu.addEventListener("change", () => this.#training.run(finish));
    await finish(tell);
  }
}
