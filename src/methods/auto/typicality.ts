// How much a row resembles the training rows: how sure the model is of it, and how near it lies to that class.
import type { Label } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import { matrix, optional, type StateValues, vector } from "../../core/state.js";
import { sum } from "../../core/views.js";
import { summarize } from "../../evaluation/class-scores.js";
import { anova } from "../../evaluation/f-test.js";
import type { LabelledData } from "../../evaluation/labelled-data.js";
import type { Split } from "../../evaluation/splits.js";

/** An older model file has none of these. */
export const typicalityState = {
  classMeans: optional(matrix("classes", "features")),
  /** Within the classes. A feature with 0 takes no part. */
  deviations: optional(vector("features")),
  /** Of training rows, each when it was held out. */
  confidences: optional(vector("references")),
  remoteness: optional(vector("references")),
};

export type Reference = {
  [Name in keyof typeof typicalityState]: NonNullable<StateValues<typeof typicalityState>[Name]>;
};
type Profile = Pick<Reference, "classMeans" | "deviations">;

/** Confidence tells strangers best. Distance is there for a far row of which a linear model is very sure. */
const DISTANCE_WEIGHT = 0.5;
/** Logarithms that vary less than this differ only by rounding. */
const LEAST_SPREAD = 1e-6;

export interface HeldOut {
  readonly classes: readonly Label[];
  /** Columns whose values have no order, and so no distance. */
  readonly categorical: readonly number[];
  readonly splits: readonly Split[];
  /** For test rows of the splits, by models that had not seen them. A time limit may leave some without. */
  readonly probabilities: ReadonlyMap<number, Float64Array>;
}

function profileOf({ X, y }: LabelledData, rows: readonly number[], { classes, categorical }: HeldOut): Profile {
  const members = new Map(classes.map((label): [Label, number[]] => [label, []]));
  for (const row of rows) members.get(y[row])?.push(row);
  const { means: classMeans, overallMeans, deviations } = anova(X, [...members.values()]);
  const { data, cols } = classMeans;
  for (let at = 0; at < data.length; at++) if (Number.isNaN(data[at])) data[at] = overallMeans[at % cols];
  for (const column of categorical) deviations[column] = 0;
  return { classMeans, deviations };
}

const boundedLog = (value: number) => Math.log(Math.min(Math.max(value, Number.MIN_VALUE), Number.MAX_VALUE));

/** The log-odds of the likeliest class, and the log of the mean squared distance to it in standard deviations. */
function measure(row: Float64Array, probabilities: Float64Array, { classMeans, deviations }: Profile) {
  const best = probabilities.reduce((most, probability, k) => (probability > probabilities[most] ? k : most), 0);
  const mean = classMeans.row(best);
  let [squares, known] = [0, 0];
  for (let j = 0; j < row.length; j++) {
    if (deviations[j] === 0 || Number.isNaN(row[j])) continue;
    squares += ((row[j] - mean[j]) / deviations[j]) ** 2;
    known++;
  }
  return {
    confidence: boundedLog(probabilities[best] / sum(probabilities.filter((_, k) => k !== best))),
    // Adding 1 keeps a row that lies on the mean from being an outlier among the logarithms.
    remoteness: boundedLog(1 + squares / Math.max(known, 1)),
  };
}

export function referenceOf(data: LabelledData, train: readonly number[], heldOut: HeldOut): Reference {
  const measures = heldOut.splits.flatMap((split) => {
    const profile = profileOf(data, split.train, heldOut);
    return split.test.flatMap((row) => {
      const probabilities = heldOut.probabilities.get(row);
      return probabilities ? measure(data.X.row(row), probabilities, profile) : [];
    });
  });
  return {
    ...profileOf(data, train, heldOut),
    confidences: Float64Array.from(measures, ({ confidence }) => confidence),
    remoteness: Float64Array.from(measures, ({ remoteness }) => remoteness),
  };
}

function standardizer(values: Float64Array): (value: number) => number {
  const { mean, std } = summarize(Array.from(values));
  return (value) => (value - mean) / Math.max(std, LEAST_SPREAD);
}

/** For each row, the share of the reference's rows that were stranger. */
export function typicalityOf(X: Matrix, probabilities: Matrix, reference: Reference): number[] {
  const [sure, far] = [standardizer(reference.confidences), standardizer(reference.remoteness)];
  // A soft maximum: to be strange in either way is enough.
  const strangeness = (confidence: number, remoteness: number) =>
    Math.exp(-sure(confidence)) + Math.exp(DISTANCE_WEIGHT * far(remoteness));
  const known = reference.confidences.map((confidence, k) => strangeness(confidence, reference.remoteness[k]));
  return Array.from({ length: X.rows }, (_, row) => {
    const { confidence, remoteness } = measure(X.row(row), probabilities.row(row), reference);
    const own = strangeness(confidence, remoteness);
    return known.reduce((count, other) => count + Number(other > own), 0) / known.length;
  });
}
