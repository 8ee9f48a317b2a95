// What the page and its worker say to each other.
import type { ReadOptions } from "subspace-learn";

/** A data file and how to read it. The page keeps it, so that a worker can be ended at any time. */
export interface Source {
  /** Equal only for the same file, read in the same way. */
  readonly id: number;
  readonly file: File;
  readonly options: ReadOptions;
  /** For the audit, in place of a column of groups. */
  readonly groups?: "replicates" | false;
}

/** A column that can be picked. `value` is its name, or else its position. */
export interface Column {
  readonly name: string;
  readonly value: string;
}

/** What the files offer to pick from. */
export interface Offers {
  readonly sheets: readonly string[];
  readonly sampleSheet: readonly Column[];
  readonly table: readonly Column[];
}

/** How a source was read. */
export interface Preview {
  readonly size: string;
  /** A sentence on where the samples, labels and groups were found. */
  readonly layout: string;
  readonly labelName?: string;
  /** The header, and then the first samples. */
  readonly corner: readonly (readonly string[])[];
  readonly classes: readonly (readonly [label: string, size: number])[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** A source that cannot be used has a `fault`, and then a preview only if it could be read. */
export interface Inspection {
  readonly offers: Offers;
  readonly preview?: Preview;
  readonly fault?: string;
}

/** A method, with the options that were changed. */
export interface Choice {
  readonly method: string;
  readonly options: Readonly<Record<string, unknown>>;
}

export interface Recipe extends Choice {
  /** The name of a scaler, or "". */
  readonly scaler: string;
  readonly folds: number;
}

/** What a job leaves to be seen and kept. */
export interface Outcome {
  /** From `renderSections`. */
  readonly figures: string;
  readonly downloads: readonly { readonly label: string; readonly file: File }[];
  /** The one of the downloads that is a model. */
  readonly model?: File;
  /** The header, and then the first predictions. */
  readonly table?: { readonly caption: string; readonly rows: readonly (readonly string[])[] };
}

export type OnProgress = (text: string, fraction?: number) => void;

export type Reply =
  | { readonly kind: "progress"; readonly text: string; readonly fraction?: number }
  | { readonly kind: "result"; readonly result: unknown }
  | { readonly kind: "error"; readonly message: string };

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
