import { AutoClassifier } from "subspace-learn";
import { type Ranking, renderSections } from "subspace-learn/report";
import { messageOf, type OnProgress, type Recipe, type Source } from "../protocol.js";
import type { Scored } from "../worker/train.js";
import { Activity } from "./activity.js";
import { DataPicker } from "./data-picker.js";
import { button, card, element, field, panel, select } from "./dom.js";
import { MethodList } from "./method-list.js";
import { optionForm } from "./option-form.js";
import { Results } from "./results.js";
import { Cancelled, Runner } from "./runner.js";

class TrainPanel {
  readonly #runner = new Runner();
  readonly #data = new DataPicker((source) => this.#inspect(source));
  readonly #methods = new MethodList();
  readonly #scaler = select({ "": "none", Normalizer: "unit rows", StandardScaler: "standard columns" });
  readonly #folds = element("input", { type: "number", min: "2", value: "5" });
  // The data settle the options that are left out.
  readonly #auto = optionForm(AutoClassifier.declaration, ["impute", "categorical"]);
  readonly #isAuto = element("input", { type: "radio", name: "mode" });
  readonly #activity = new Activity("Train", this.#runner, () => this.#train());
  readonly #results = new Results(
    "Which method suits your data?",
    element(
      "p",
      {},
      "Bring a table with a sample in each row and a column of labels. Compare methods on rows that they have not seen, look at what they learn, and take the best model home.",
    ),
    button("Try it on handwritten digits", () => Promise.all([this.#data.useExample(), this.#train()]), {
      class: "primary",
    }),
  );
  /** Settles when the file has been read, with whether it could be. */
  #isReadable = Promise.resolve(false);
  readonly element = panel(
    [card("Data", ...this.#data.elements), this.#methodsCard(), this.#activity.element],
    this.#results.element,
  );

  #methodsCard(): HTMLElement {
    const isManual = element("input", { type: "radio", name: "mode", checked: "" });
    const modes = element(
      "div",
      { class: "modes", role: "radiogroup", "aria-label": "Who chooses" },
      element("label", {}, isManual, "I choose"),
      element("label", {}, this.#isAuto, "Choose for me"),
    );
    const shared = element("div", { class: "pair" }, field("Scaling", this.#scaler), field("Folds", this.#folds));
    const manual = element("div", {}, this.#methods.element, shared);
    const automatic = element(
      "div",
      { hidden: "" },
      element("p", {}, AutoClassifier.declaration.summary),
      this.#auto.element,
    );
    modes.addEventListener("change", () => {
      manual.hidden = this.#isAuto.checked;
      automatic.hidden = !this.#isAuto.checked;
    });
    return card("Methods", modes, manual, automatic);
  }

  #inspect(source: Source): void {
    const { zone } = this.#data;
    this.#results.clear();
    this.#activity.say("");
    zone.show(source.file, "Reading…");
    this.#isReadable = this.#runner.run("describeData", source).then(
      ({ size, notes, warnings }) => {
        zone.show(source.file, size);
        this.#data.showNotes(notes, warnings);
        return true;
      },
      (error) => {
        if (this.#data.source === source)
          zone.show(source.file, error instanceof Cancelled ? "Not read. Choose it again." : messageOf(error), true);
        return false;
      },
    );
  }

  #train(): Promise<void> {
    return this.#activity.run(async (tell, signal) => {
      const source = await this.#data.chosen(signal);
      const isReadable = await this.#isReadable;
      signal.throwIfAborted();
      if (source === undefined || !isReadable)
        throw new Error("First choose a data file that can be read, or the example.");
      if (this.#isAuto.checked) {
        this.#results.show(await this.#runner.run("chooseModel", { source, options: this.#auto.read() }, tell));
      } else {
        const shared = { scaler: this.#scaler.value, folds: Number(this.#folds.value) };
        await this.#compare(
          source,
          this.#methods.read().map((choice) => ({ ...choice, ...shared })),
          tell,
        );
      }
      this.#results.reveal();
    });
  }

  async #compare(source: Source, recipes: readonly Recipe[], tell: OnProgress): Promise<void> {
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
      this.#results.show(await this.#runner.run("finishModel", input, tell), heading);
    };
    menu.addEventListener("change", () => this.#activity.run(finish));
    await finish(tell);
  }
}

export const trainPanel = (): HTMLElement => new TrainPanel().element;
