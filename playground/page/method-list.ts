import { type Declaration, methods } from "subspace-learn";
import type { Choice } from "../protocol.js";
import { button, element, folded } from "./dom.js";
import { byFamily, type Family } from "./families.js";
import { type OptionForm, optionForm } from "./option-form.js";

const FIRST_CHOICES = ["LDA", "FDLSR", "SVC"];

/** Those that take one table and need no option. Scalers and AutoClassifier have their own controls. */
const offered = methods
  .map(({ declaration }) => declaration)
  .filter(({ name, multiView, keepsColumns }) => !multiView && !keepsColumns && name !== "AutoClassifier")
  .filter(({ options }) => Object.values(options).every((option) => option.default !== undefined));

const canBeScored = ({ roles }: Declaration) => roles.includes("classifier") || roles.includes("transformer");

/** The methods to compare, each with its options. One may be there twice, with different options. */
export class MethodList {
  readonly #chosen = new Map<OptionForm, string>();
  readonly #list = element("ul", { class: "methods", "aria-label": "Chosen methods", "aria-live": "polite" });
  readonly #catalogue = folded(
    "Add a method",
    ...byFamily(offered.filter(canBeScored)).map((one) => this.#family(one)),
  );
  readonly element = element("div", {}, this.#list, this.#catalogue);

  constructor() {
    for (const name of FIRST_CHOICES) this.#add(name);
  }

  read(): Choice[] {
    if (this.#chosen.size === 0) throw new Error("Add a method first.");
    return [...this.#chosen].map(([form, method]) => ({ method, options: form.read() }));
  }

  #family({ title, purpose, members }: Family): HTMLElement {
    const items = members.map(({ name, summary }) =>
      element(
        "li",
        {},
        element("b", {}, name),
        button("Add", () => this.#add(name), { class: "link", "aria-label": `Add ${name}` }),
        element("small", {}, summary),
      ),
    );
    return element(
      "details",
      { class: "family" },
      element("summary", {}, element("b", {}, title), element("small", {}, purpose)),
      element("ul", {}, ...items),
    );
  }

  #add(name: string): void {
    const declaration = offered.find((method) => method.name === name);
    if (declaration === undefined) return;
    const form = optionForm(declaration);
    const remove = () => {
      this.#chosen.delete(form);
      item.remove();
      this.#catalogue.querySelector("summary")?.focus();
    };
    const item = element(
      "li",
      {},
      form.element,
      button("×", remove, { class: "remove", "aria-label": `Remove ${name}` }),
    );
    this.#chosen.set(form, name);
    this.#list.append(item);
  }
}
