// A model as plain data, which can be written in a job file or sent to another thread or machine.
import type { OptionTable } from "./options.js";

/** One estimator: its class's name, and any options that differ from the defaults. */
export interface StepSpec {
  readonly method: string;
  readonly options?: Readonly<Record<string, unknown>>;
}

/** The steps of a pipeline. */
export type ModelSpec = readonly StepSpec[];

export interface Described {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly declaration: { readonly options: OptionTable };
}

export function specOf({ name, options, declaration }: Described): StepSpec {
  const changed = Object.entries(options).filter(
    ([option, value]) => JSON.stringify(value) !== JSON.stringify(declaration.options[option].default),
  );
  return changed.length === 0 ? { method: name } : { method: name, options: Object.fromEntries(changed) };
}

/** An option's value for people: "0.01", "rbf gammaScale 4". */
export function describeValue(value: unknown): string {
  if (typeof value === "number") return String(Number(value.toPrecision(3)));
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(describeValue).join(", ")}]`;
  const fields = Object.entries(value).map(
    ([name, field]) => `${name === "type" ? "" : `${name} `}${describeValue(field)}`,
  );
  return fields.join(" ");
}

/** Such as "StandardScaler → SVC(cost 10)". */
export function describeModel(steps: ModelSpec): string {
  const described = steps.map(({ method, options = {} }) => {
    const settings = Object.entries(options).map(([name, value]) => `${name} ${describeValue(value)}`);
    return settings.length === 0 ? method : `${method}(${settings.join(", ")})`;
  });
  return described.join(" → ");
}
