// From a finished race to the plain data that a user reads and a model file keeps.
import type { Label } from "../../core/labels.js";
import { describeModel, specOf } from "../../core/spec.js";
import {
  byMean,
  classScores,
  confidenceInterval,
  confusionMatrix,
  type Scoring,
  summarize,
} from "../../evaluation/class-scores.js";
import { pick } from "../../evaluation/labelled-data.js";
import { groupBy } from "../../evaluation/trial.js";
import type { ComparedMethod, Holdout, Omission } from "./comparison.js";
import { nameOf } from "./families.js";
import type { Race, ScoredCandidate } from "./race.js";

const stepsOf = ({ model }: ScoredCandidate) => model.steps.map(specOf);

export function describeRace(
  race: Race,
  voters: readonly ScoredCandidate[],
  unsuited: readonly Omission[],
  scoring: Scoring,
) {
  const [best, ...others] = race.bestPerMethod();
  const ranking = [best, ...others.sort((a, b) => byMean(summarize(a.scores), summarize(b.scores)))];
  const results = ranking.map((candidate): ComparedMethod => {
    const droppedEarly = candidate.scores.length < best.scores.length;
    return {
      method: nameOf(candidate.family),
      steps: stepsOf(candidate),
      description: describeModel(stepsOf(candidate)),
      accuracy: race.scoresOf(candidate.predictions, "accuracy"),
      score: summarize(candidate.scores),
      tiedWithBest: !droppedEarly && !race.isClearlyBehind(candidate, best),
      droppedEarly,
    };
  });

  const [failed, skipped]: Omission[][] = [[], [...unsuited]];
  for (const sameMethod of groupBy(race.candidates, ({ family }) => nameOf(family))) {
    const [{ family, failure }] = sameMethod;
    if (failure === undefined || ranking.some((candidate) => candidate.family === family)) continue;
    (failure.code === "ABORTED" ? skipped : failed).push({ method: nameOf(family), reason: failure.message });
  }
  return {
    results,
    failed,
    skipped,
    chosen: voters.map((voter) => describeModel(stepsOf(voter))),
    scoring,
    splits: best.scores.length,
    candidates: race.candidates.filter(({ scores, failure }) => scores.length > 0 || failure?.code !== "ABORTED")
      .length,
    seconds: ranking.map(({ seconds }) => summarize(seconds).mean),
  };
}

/** The scores of predictions for some of the rows. */
export function scoreHoldout(y: readonly Label[], rows: readonly number[], predicted: readonly Label[]): Holdout {
  const truth = pick(y, rows);
  const scores = classScores(truth, predicted);
  return {
    rows: rows.toSorted((a, b) => a - b),
    ...scores,
    interval: confidenceInterval(scores.accuracy, rows.length),
    confusion: confusionMatrix(truth, predicted),
  };
}
