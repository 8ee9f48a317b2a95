import { show } from "../../../core/errors.js";
import { isNumber } from "../cells.js";
import type { ColumnKind } from "../table/table.js";
import type { Tokens } from "./tokens.js";

export interface Attribute {
  readonly name: string;
  readonly kind?: ColumnKind;
  /** The values that a nominal attribute may take. */
  readonly allowed?: ReadonlySet<string>;
  /** What a sparse row means by leaving the attribute out. */
  readonly omitted: string;
}

/** Parses what follows `@attribute`. */
export function parseAttribute(tokens: Tokens): Attribute {
  const name = tokens.value();
  if (tokens.take("{")) {
    const values: string[] = [];
    while (!tokens.take("}")) {
      if (tokens.done || tokens.take("{")) throw tokens.error(`the values of ${show(name)} have no closing brace.`);
      values.push(tokens.value());
      tokens.take(",");
    }
    // Numerals are usually grades, whose order matters.
    const kind = values.every((value) => isNumber(value, ".")) ? "number" : "text";
    // A sparse row leaves out zeros, and a nominal attribute's zero is its first value.
    return { name, kind, allowed: new Set(values), omitted: values.at(0) ?? "?" };
  }
  const type = tokens.value();
  if (/^(numeric|real|integer)\b/i.test(type)) return { name, kind: "number", omitted: "0" };
  if (/^(string|date)$/i.test(type)) return { name, omitted: "?" };
  throw tokens.error(
    `the attribute ${show(name)} has the type ${show(type)}. ` +
      "The types read are numeric, real, integer, string, date and {a, b, ...}; a name with spaces needs quotes.",
  );
}
