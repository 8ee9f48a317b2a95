// What `sectionsOf` is given.
import type { Estimator } from "../core/contract.js";
import type { Label } from "../core/labels.js";
import type { CrossValidation } from "../evaluation/cross-validate.js";
import type { Dataset } from "../io/data/dataset.js";
import type { Comparison } from "../methods/auto/comparison.js";
import type { Panel } from "../workflow/choose-panel.js";
import type { PixelOrder } from "./pictures/image-layout.js";
import type { Sections, Validated } from "./sections.js";

/** A `Dataset`, of which only X and y are needed. The rows that the findings name are rows of this X. */
export type ReportData = Pick<Dataset, "X" | "y"> & Partial<Dataset>;

/** What was done with a data set. Each is optional, and what cannot be made without it is left out. */
export interface Findings extends Pick<Sections, "permutation" | "warnings" | "notes" | "ranking"> {
  /** Fitted, on all the rows or on all but the test rows. It shows which features matter, and gives no score. */
  readonly model?: Estimator;
  /** By default that of `model`, if it is an AutoClassifier and there is no `validation`. */
  readonly comparison?: Comparison;
  /** What `crossValidate` returned for `model`. A copy must keep `splits`, `predictions` and `classScores`. */
  readonly validation?: Validated & Pick<CrossValidation, "splits" | "predictions" | "classScores">;
  /** What `choosePanel` found. `model` is then the one that it fitted. */
  readonly panel?: Panel;
  /** Those that the splits kept whole, if they are not the data set's own. */
  readonly groups?: ArrayLike<Label>;
  /** The name of the data's file. */
  readonly source?: string;
  /** The command that did it, for the methods paragraph. */
  readonly command?: string;
  readonly seed?: number;
  /** Whether the size of `panel` was asked for, and not chosen. */
  readonly isSizeGiven?: boolean;
  /** By default, images are stored row by row, unless `source` is a MATLAB file. */
  readonly pixelOrder?: PixelOrder;
}
