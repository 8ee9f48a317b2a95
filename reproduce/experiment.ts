import type { Lab } from "./lab.js";

/** Scores in per cent, one for each split. */
export interface Outcome {
  /** By the paper's own protocol. */
  readonly ours: readonly number[];
  /** Where the paper picks options on its test rows: the same with options picked on training rows. */
  readonly chosenOnTraining?: readonly number[];
  readonly baseline: readonly number[];
}

/** One figure of a paper, and how to get ours. */
export interface Experiment {
  readonly method: string;
  /** The data, the splits and the measure if it is not accuracy, in a few words. It names the row within its paper. */
  readonly protocol: string;
  /** In per cent, with the table that it is from. Null if the paper has none to set beside this. */
  readonly published: readonly [figure: number, table: string] | null;
  /** Whether we hold the same samples at the same size. If not, `remark` says how ours differ. */
  readonly sameData: boolean;
  /** What the baseline is, if not the nearest neighbour of the same input. */
  readonly baseline?: string;
  /** For a footnote: where we depart from the paper, or what was ruled out as the cause of a gap. */
  readonly remark?: string;
  run(lab: Lab): Promise<Outcome>;
}

export interface Paper {
  /** For `--paper`, and the table's first column: the method that it is known by. */
  readonly name: string;
  /** Such as "Chen et al." */
  readonly authors: string;
  readonly experiments: readonly Experiment[];
}
