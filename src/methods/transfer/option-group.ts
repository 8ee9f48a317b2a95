import { type Option, type OptionTable, type OptionValues, resolveOptions } from "../../core/options.js";

/**
 * The options of one stage of a method, as a single option. Any of them may be given, and the rest are filled in.
 * `owner` names the group in errors.
 */
export function optionGroup<Table extends OptionTable>(
  owner: string,
  table: Table,
  details: { doc: string; grid?: readonly Partial<OptionValues<Table>>[] },
): Option<Partial<OptionValues<Table>>> {
  return {
    ...details,
    type: "structured",
    default: {},
    expects: "an object of options",
    read: (value) =>
      typeof value === "object" && value !== null && !Array.isArray(value)
        ? resolveOptions(owner, table, value)
        : undefined,
  };
}
