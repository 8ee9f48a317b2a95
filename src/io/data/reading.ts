// The account that a reader gives of a file.
import type { DecimalMark } from "./cells.js";

/** What was settled about a text file. */
export interface Dialect {
  encoding?: string;
  /** A space stands for any run of spaces and tabs. */
  delimiter?: string;
  decimal?: DecimalMark;
  header?: boolean;
  /** The lines above the table. */
  skipLines?: number;
}

/** What became of one column of a table. */
export interface ColumnReport {
  readonly name: string | undefined;
  readonly role: "feature" | "label" | "ignored";
  readonly type: "number" | "text";
  /** How many of its values are missing. */
  readonly missing: number;
}

export interface Reading extends Readonly<Dialect> {
  /** Such as "a CSV file". */
  readonly format?: string;
  /** The option `label` was `false`. */
  readonly skippedLabels?: true;
  /** How the samples were found in the file of labels, if there was one. */
  readonly joinedBy?: "id" | "position";
  /** For a table: where the samples lie in the file. */
  readonly samples?: "rows" | "columns";
  /** For a table: each of its columns, in the file's order. Where the samples are columns, its header and its rows. */
  readonly columns?: readonly ColumnReport[];
}

/** Which columns of a table were not features, counted from 0. It lets a file without names be read like another. */
export interface ColumnPlaces {
  readonly width: number;
  readonly label?: number;
  readonly ignored: readonly number[];
}

export function placesOf(columns: readonly ColumnReport[]): ColumnPlaces {
  const having = (role: ColumnReport["role"]) => [...columns.keys()].filter((at) => columns[at].role === role);
  return { width: columns.length, label: having("label").at(0), ignored: having("ignored") };
}
