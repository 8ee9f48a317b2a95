// How a search and `clone` name an option: "option", "Method.option" or "1.option", and then perhaps ".field".
import { SubspaceError, show, suggestion } from "./errors.js";
import type { Described } from "./spec.js";

/** Values under keys with a dot, such as "kernel.gamma". */
export type QualifiedSetting = { readonly [key: `${string}.${string}`]: unknown };

const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);

/** `option` with the field changed. A word stands for `{ type: word }`. */
export function withField(option: unknown, field: string, value: unknown): object {
  return { ...(typeof option === "string" ? { type: option } : Object(option)), [field]: value };
}

/** The step, option and field that a key names. `purpose` ends the error for a key that names none. */
export function locate(steps: readonly Described[], key: string, purpose = "") {
  const parts = key.split(".");
  const positions = [...steps.keys()];
  const named = positions.filter((i) => [steps[i].name.toLowerCase(), String(i)].includes(parts[0].toLowerCase()));
  const isQualified = parts.length > 1 && named.length > 0;
  const [option, field, excess] = parts.slice(isQualified ? 1 : 0);
  const searched = isQualified ? named : positions;
  const owners = searched.filter((i) => Object.hasOwn(steps[i].declaration.options, option));
  if (owners.length === 1 && excess === undefined) return { step: owners[0], option, field };
  if (owners.length > 1) {
    const isNameEnough = new Set(owners.map((i) => steps[i].name)).size === owners.length;
    const keys = owners.map((i) => `"${isNameEnough ? steps[i].name : i}.${option}"`);
    throw invalid(`Several steps have the option "${option}". Write ${keys.join(" or ")}.`);
  }
  const known = searched.flatMap((i) => Object.keys(steps[i].declaration.options));
  const help = suggestion(option, known) || ` The options are: ${known.join(", ") || "none"}.`;
  const owner = steps.length === 1 && purpose === "" ? steps[0].name : "The model";
  throw invalid(`${owner} has no option "${key}"${purpose}.${help}`);
}

/** The options of each step after the changes. Their values are left for the constructors to check. */
export function optionsWith(steps: readonly Described[], changes: object | null): Record<string, unknown>[] {
  if (typeof changes !== "object" || Array.isArray(changes)) {
    throw invalid(`clone takes an object of options, such as { nComponents: 2 }, not ${show(changes)}.`);
  }
  const options = steps.map((step) => ({ ...step.options }));
  const located = Object.entries(changes ?? {}).map(([key, value]) => ({ ...locate(steps, key), value }));
  // A whole option is set before any field of it.
  for (const { step, option, field, value } of located) if (field === undefined) options[step][option] = value;
  for (const { step, option, field, value } of located) {
    if (field === undefined) continue;
    const whole = options[step][option];
    // A given width stands in for the default "homoscedastic", which is an RBF kernel that finds its own.
    options[step][option] = withField(whole === "homoscedastic" ? "rbf" : whole, field, value);
  }
  return options;
}
