// How well the whole choice does on rows that it never saw.
import type { Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { chanceWarning } from "../../evaluation/chance.js";
import { type Holdout, scoreHoldout } from "../../evaluation/holdout.js";
import type { LabelledData } from "../../evaluation/labelled-data.js";
import type { Split } from "../../evaluation/splits.js";
import { isFailure, type Outcome, type Success, scoresFor } from "../../evaluation/trial.js";
import { softmax } from "./evidence.js";

/** Each outcome is that of a choice made on one split, and its scores are log-probabilities, up to a constant. */
export function estimateFrom(
  { y, groups }: LabelledData,
  classes: readonly Label[],
  splits: readonly Split[],
  outcomes: readonly Outcome[],
): { holdout: Holdout | null; warnings: string[] } {
  const failure = outcomes.find(isFailure);
  if (failure !== undefined) {
    const warning = `The model could not be tested: with some rows held out, the choice failed. ${failure.message}`;
    return { holdout: null, warnings: [warning] };
  }
  if (splits.length === 0) return { holdout: null, warnings: [] };
  const tested = outcomes as Success[];
  const logits = tested.flatMap((outcome) => scoresFor(classes, outcome, () => -Infinity));
  const probabilities = softmax(Matrix.from(logits)).toArray();
  const holdout = scoreHoldout({
    ...{ y, groups, classes, probabilities },
    rows: splits.flatMap(({ test }) => test),
    predictions: tested.flatMap(({ predictions }) => predictions),
    folds: splits.length,
  });
  const warning = chanceWarning(holdout);
  return { holdout, warnings: warning === undefined ? [] : [warning] };
}
