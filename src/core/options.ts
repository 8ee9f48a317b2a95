import { SubspaceError, show, suggestion } from "./errors.js";

/** One option, as data: validation, the command line, search and the docs all derive from it. */
export interface Option<T = unknown> {
  readonly type: "number" | "integer" | "boolean" | "choice" | "structured";
  readonly default: T;
  readonly doc: string;
  /** Values worth trying in a search. */
  readonly grid?: readonly T[];
  readonly range?: Range;
  /** The words that it takes, alone or besides numbers. */
  readonly choices?: readonly string[];
  /** What it takes, to follow "must be". */
  readonly expects: string;
  /** The value as it will be kept, or undefined if it is not allowed. `place` names the option, for errors. */
  read(value: unknown, place: string): T | undefined;
}

export interface Range {
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  readonly below?: number;
}

export type OptionTable = Readonly<Record<string, Option>>;
export type OptionValues<Table extends OptionTable> = { readonly [Name in keyof Table]: Table[Name]["default"] };

/** An option without a default must be given, unless `nullable` or `orAuto` supplies one. */
interface Details<T> {
  readonly default?: T;
  readonly doc: string;
  readonly grid?: readonly T[];
}

function numeric(type: "number" | "integer", details: Details<number> & Range): Option<number> {
  const { default: initial, doc, grid, ...range } = details;
  const { min = -Infinity, above = -Infinity, max = Infinity, below = Infinity } = range;
  const limits = Object.entries({ "≥": min, ">": above, "≤": max, "<": below })
    .filter(([, limit]) => Number.isFinite(limit))
    .map(([relation, limit]) => ` ${relation} ${limit}`);
  // The C++ counts in 32 bits.
  const fits = (value: number) => type === "number" || (Number.isInteger(value) && Math.abs(value) < 2 ** 32);
  const inRange = (value: number) => value >= min && value > above && value <= max && value < below;
  return {
    type,
    default: initial as number,
    doc,
    grid,
    range,
    expects: `${type === "number" ? "a number" : "an integer"}${limits.join(" and")}`,
    read: (value) => (typeof value === "number" && fits(value) && inRange(value) ? value : undefined),
  };
}

export const number = (details: Details<number> & Range) => numeric("number", details);
export const integer = (details: Details<number> & Range) => numeric("integer", details);

export const seed = integer({ default: 0, min: 0, doc: "The same seed gives the same result." });

export function boolean(details: Details<boolean>): Option<boolean> {
  return {
    ...details,
    type: "boolean",
    default: details.default as boolean,
    expects: "true or false",
    read: (value) => (typeof value === "boolean" ? value : undefined),
  };
}

/** One of several words. The first is the default, unless another is given. */
export function choice<const Word extends string>(
  choices: readonly Word[],
  details: Details<NoInfer<Word>>,
): Option<Word> {
  return {
    ...details,
    type: "choice",
    default: details.default ?? choices[0],
    choices,
    expects: choices.map(show).join(" or "),
    read: (value) => choices.find((word) => word === value),
  };
}

/** Also takes one more value, and keeps its default. */
export function widened<T, const Extra extends string | null>(option: Option<T>, extra: Extra): Option<T | Extra> {
  return {
    ...option,
    choices: extra === null ? option.choices : [...(option.choices ?? []), extra],
    expects: `${option.expects}, or ${show(extra)}`,
    read: (value, place) => (value === extra ? extra : option.read(value, place)),
  };
}

/** Also takes null, the default, which leaves the value to the method. */
export const nullable = <T>(option: Option<T>): Option<T | null> => ({ ...widened(option, null), default: null });

/** Also takes "auto", the default. */
export const orAuto = <T>(option: Option<T>): Option<T | "auto"> => ({ ...widened(option, "auto"), default: "auto" });

/** Also takes "auto", but keeps its default. */
export const alsoAuto = <T>(option: Option<T>) => widened(option, "auto");

/** Checks what a user gave against a table, and fills in the defaults. */
export function resolveOptions<Table extends OptionTable>(
  owner: string,
  table: Table,
  given: unknown,
): OptionValues<Table> {
  const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw invalid(`The options of ${owner} must be an object, not ${show(given)}.`);
  }
  const names = Object.keys(table);
  for (const name of Object.keys(given)) {
    if (names.includes(name)) continue;
    const known = names.length === 0 ? " It has no options." : ` Its options are: ${names.join(", ")}.`;
    throw invalid(`${owner} has no option "${name}".${suggestion(name, names) || known}`);
  }
  const entries = Object.entries(table).map(([name, option]) => {
    const { [name]: value = option.default } = given as Record<string, unknown>;
    const place = `The option ${name} of ${owner}`;
    const accepted = option.read(value, place);
    if (accepted !== undefined) return [name, accepted];
    throw invalid(
      `${place} must be ${option.expects}${value === undefined ? ", and has no default" : `, not ${show(value)}`}.`,
    );
  });
  return Object.freeze(Object.fromEntries(entries));
}
