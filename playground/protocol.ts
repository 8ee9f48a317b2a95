// What the page and its worker say to each other.
import type { ReadOptions } from "subspace-learn";

/** A data file and how to read it. The page keeps it, so that a worker can be ended at any time. */
export interface Source {
  /** Equal only for the same file, read in the same way. */
  readonly id: number;
  readonly file: File;
  readonly options: ReadOptions;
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
}

export type OnProgress = (text: string, fraction?: number) => void;

export type Reply =
  | { readonly kind: "progress"; readonly text: string; readonly fraction?: number }
  | { readonly kind: "result"; readonly result: unknown }
  | { readonly kind: "error"; readonly message: string };

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
