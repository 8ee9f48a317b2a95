import { count, SubspaceError, show } from "../../core/errors.js";
import { integer, type Option } from "../../core/options.js";

const column = integer({ min: 0, doc: "" });

/** An option that names some of the columns of X. They are kept in order, each once. */
export function columnList(details: { doc: string; default?: readonly number[] }): Option<readonly number[]> {
  return {
    type: "structured",
    default: details.default as readonly number[],
    doc: details.doc,
    expects: "an array of column numbers, from 0",
    read(value, place) {
      if (!Array.isArray(value)) return undefined;
      const wrong = value.findIndex((item) => column.read(item, place) === undefined);
      if (wrong < 0) return Object.freeze([...new Set<number>(value)].sort((a, b) => a - b));
      throw new SubspaceError("INVALID_OPTION", `${place} must hold integers ≥ 0, not ${show(value[wrong])}.`);
    },
  };
}

/** Refuses a column that X does not have. `place` names the option. */
export function checkColumnList(columns: readonly number[], cols: number, place: string): void {
  const beyond = columns.find((column) => column >= cols);
  if (beyond === undefined) return;
  throw new SubspaceError(
    "INVALID_OPTION",
    `${place} holds ${beyond}, but X has ${count(cols, "column")}, counted from 0.`,
  );
}
