import { type Declaration, methods } from "subspace-learn";
import type { Choice } from "../protocol.js";
import { button, element } from "./dom.js";
import { type OptionForm, optionForm } from "./option-form.js";

const FIRST_CHOICES = ["LDA", "FDLSR", "SVC"];

/** Those that take one table and need no option. Scalers and AutoClassifier have their own controls. */
const offered = methods
  .map(({ declaration }) => declaration)
  .filter(({ name, multiView, keepsColumns }) => !multiView && !keepsColumns && name !== "AutoClassifier")
  .filter(({ options }) => Object.values(options).every((option) => option.default !== undefined));

const predicts = ({ roles }: Declaration) => roles.includes("classifier");
const onlyProjects = (declaration: Declaration) => declaration.roles.includes("transformer") && !predicts(declaration);

function group(label: string, belongs: (declaration: Declaration) => boolean): HTMLElement {
  const options = offered.filter(belongs).map(({ name, summary }) => element("option", { title: summary }, name));
  return element("optgroup", { label }, ...options);
}

/** The methods to compare, each with its options. One may be there twice, with different options. */
export class MethodList {
  readonly #chosen = new Map<OptionForm, string>();
  readonly #list = element("ul", { class: "methods" });
  readonly #menu = element(
    "select",
    { "aria-label": "Method to add" },
    group("Classifiers", predicts),
    group("Projections, followed by the nearest neighbour", onlyProjects),
  );
  readonly element = element(
    "div",
    {},
    this.#list,
    element(
      "div",
      { class: "inline" },
      this.#menu,
      button("Add", () => this.#add(this.#menu.value)),
    ),
  );

  constructor() {
    for (const name of FIRST_CHOICES) this.#add(name);
  }

  read(): Choice[] {
    if (this.#chosen.size === 0) throw new Error("Add a method first.");
    return [...this.#chosen].map(([form, method]) => ({ method, options: form.read() }));
  }

  #add(name: string): void {
    const declaration = offered.find((method) => method.name === name);
    if (declaration === undefined) return;
    const form = optionForm(declaration);
    const remove = () => {
      this.#chosen.delete(form);
      item.remove();
      this.#menu.focus();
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
