// Controls for a method's options, made from its declaration.
import type { Declaration, Option } from "subspace-learn";
import { messageOf } from "../protocol.js";
import { element, field, newId, select } from "./dom.js";

const write = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value));

/** One of the option's words, else a number, else JSON. */
function parse(text: string, { choices }: Option): unknown {
  if (choices?.includes(text)) return text;
  if (Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function controlFor(option: Option): { control: HTMLInputElement | HTMLSelectElement; suggestions?: HTMLElement } {
  const initial = option.default === null ? "automatic" : write(option.default);
  const words = option.type === "boolean" ? ["true", "false"] : (option.choices ?? []);
  if (option.type === "boolean" || option.type === "choice") {
    const others = words.filter((word) => word !== initial);
    return { control: select({ "": initial, ...Object.fromEntries(others.map((word) => [word, word])) }) };
  }
  const offered = new Set([...words, ...(option.grid ?? []).map(write)]);
  const suggestions = element(
    "datalist",
    { id: newId() },
    ...[...offered].map((value) => element("option", { value })),
  );
  const attributes = { list: suggestions.id, placeholder: initial, autocapitalize: "off", spellcheck: "false" };
  return { control: element("input", attributes), suggestions };
}

function optionField(name: string, option: Option) {
  const { control, suggestions } = controlFor(option);
  const fault = element("small", { class: "error", role: "status" });
  const value = () => (control.value.trim() === "" ? undefined : parse(control.value.trim(), option));
  const findFault = () => {
    try {
      return value() === undefined || option.read(value(), "It") !== undefined ? "" : `It must be ${option.expects}.`;
    } catch (error) {
      return messageOf(error);
    }
  };
  control.addEventListener("change", () => {
    fault.textContent = findFault();
    control.setAttribute("aria-invalid", String(fault.textContent !== ""));
  });
  const row = field(name, control, fault, element("small", {}, option.doc.replaceAll("`", "")));
  if (suggestions !== undefined) row.append(suggestions);
  return { name, row, control, value, findFault };
}

export interface OptionForm {
  readonly element: HTMLElement;
  /** The options that were changed. If one is not allowed, it takes the focus and this throws. */
  read(): Record<string, unknown>;
}

export function optionForm({ name, summary, options }: Declaration, leftOut: readonly string[] = []): OptionForm {
  const fields = Object.entries(options)
    .filter(([option]) => !leftOut.includes(option))
    .map(([option, declared]) => optionField(option, declared));
  const details = element(
    "details",
    { class: "method" },
    element("summary", { title: summary }, name),
    element("div", { class: "fields" }, element("p", {}, summary), ...fields.map(({ row }) => row)),
  );
  return {
    element: details,
    read() {
      const faulty = fields.find(({ findFault }) => findFault() !== "");
      if (faulty === undefined)
        return Object.fromEntries(
          fields.map((field) => [field.name, field.value()]).filter(([, value]) => value !== undefined),
        );
      // It may lie within other folds.
      for (let fold: Element | null = details; fold; fold = fold.parentElement?.closest("details") ?? null)
        fold.setAttribute("open", "");
      faulty.control.focus();
      throw new Error(`Correct the option ${faulty.name} of ${name}. ${faulty.findFault()}`);
    },
  };
}
