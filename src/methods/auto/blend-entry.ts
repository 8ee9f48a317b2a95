// The blend's part in a choice: it ranks the representations, and enters the race with its leave-one-out predictions.
import type { Label } from "../../core/labels.js";
import { Pipeline } from "../../core/pipeline.js";
import { largestInRows } from "../../core/rows.js";
import { requireMemory } from "../../core/runtime.js";
import type { Scoring } from "../../evaluation/class-scores.js";
import type { LabelledData } from "../../evaluation/labelled-data.js";
import { applyBlend, type BlendLabels, type FittedBlend, fitBlend } from "./blend.js";
import { classWeightFor } from "./candidates.js";
import { logOf } from "./evidence.js";
import { BLEND } from "./families.js";
import { KernelRidgeBlend, stateOfBlend } from "./kernel-ridge-blend.js";
import type { FinalFit, Finalist } from "./members.js";
import { thinned } from "./partition.js";
import type { Race } from "./race.js";
import type { Representation } from "./representations.js";
import { productsOf } from "./represented-rows.js";
import type { Workspace } from "./workspace.js";

/** With more rows than this, the representations are first ranked on fewer, and only the best go on. */
const SCREENING = { above: 450, rows: 250, kept: 3 };

export interface Blending {
  readonly workspace: Workspace;
  readonly y: readonly Label[];
  labelsOf(rows: readonly number[]): BlendLabels;
  shouldGoOn(done: number): boolean;
}

function requireRoom({ source }: Workspace, rows: number, representations: number): void {
  requireMemory(() => `Blending ${rows} rows`, rows * source.X.cols + (representations + 10) * rows ** 2);
}

/** The best few, or undefined if the rows are so few that all can be afforded. */
export function screenRepresentations(
  blending: Blending,
  train: readonly number[],
): readonly Representation[] | undefined {
  if (train.length <= SCREENING.above) return undefined;
  const { workspace, y, labelsOf, shouldGoOn } = blending;
  const rows = thinned(train, y, SCREENING.rows);
  // Thinning keeps some rows of every class, so with very many classes it keeps too many.
  if (rows.length > 2 * SCREENING.above) return workspace.suitable.slice(0, SCREENING.kept);
  requireRoom(workspace, rows.length, SCREENING.kept);
  const source = { ...workspace.source, rows: Uint32Array.from(rows), queries: undefined };
  return fitBlend(productsOf(source, workspace.suitable), labelsOf(rows), shouldGoOn).ranking.slice(0, SCREENING.kept);
}

export function blendOn(blending: Blending, train: readonly number[], names: readonly Representation[]): FittedBlend {
  const { workspace, labelsOf, shouldGoOn } = blending;
  requireRoom(workspace, train.length, names.length);
  return fitBlend(workspace.products(names), labelsOf(train), shouldGoOn);
}

export interface Entry {
  readonly data: LabelledData;
  readonly train: readonly number[];
  readonly classes: readonly Label[];
  readonly scoring: Scoring;
  readonly seconds: number;
}

export function enterBlend(race: Race, workspace: Workspace, fitted: FittedBlend, entry: Entry): Finalist {
  const { data, train, classes, scoring, seconds } = entry;
  const step = new KernelRidgeBlend({ classWeight: classWeightFor(scoring), imageShape: workspace.source.imageShape });
  const input = { data, applied: workspace.cleaning, fitted: () => [], scaling: [] };
  const [candidate] = race.add([{ family: BLEND, input, model: new Pipeline([step]) }]);
  const codes = largestInRows(fitted.leftOut);
  const predicted = new Map(train.map((row, k) => [row, classes[codes[k]]]));
  candidate.predictions.push(...race.splits.map(({ test }) => test.map((row) => predicted.get(row) as Label)));
  candidate.seconds.push(seconds);
  const fit = (): FinalFit => ({
    scores: logOf(applyBlend(fitted, new Map(workspace.products(fitted.ranking)))),
    holds: "sharedRows",
    warnings: [],
    steps: () => workspace.withCleaning(step, stateOfBlend(fitted, workspace.rows), classes),
  });
  return { candidate, loss: fitted.loss, sharpness: 1, leftOut: { rows: train, scores: logOf(fitted.leftOut) }, fit };
}
