// From a finished race to the plain data that a user reads and a model file keeps.
import { describeModel, specOf } from "../../core/spec.js";
import { byMean, type Scoring, summarize } from "../../evaluation/class-scores.js";
import { groupBy } from "../../evaluation/trial.js";
import type { ComparedMethod, Omission } from "./comparison.js";
import { nameOf } from "./families.js";
import type { Race, ScoredCandidate } from "./race.js";

const stepsOf = ({ input, model }: ScoredCandidate) => [...input.applied, ...model.steps].map(specOf);

export function describeRace(
  race: Race,
  members: readonly ScoredCandidate[],
  unsuited: readonly Omission[],
  scoring: Scoring,
) {
  const [best, ...others] = race.bestPerMethod();
  const isDropped = ({ predictions }: ScoredCandidate) => predictions.length < best.predictions.length;
  const ranking = [
    best,
    ...others.sort((a, b) => +isDropped(a) - +isDropped(b) || byMean(race.scoresOf(a), race.scoresOf(b))),
  ];
  const results = ranking.map((candidate): ComparedMethod => {
    const droppedEarly = isDropped(candidate);
    return {
      method: nameOf(candidate.family),
      steps: stepsOf(candidate),
      description: describeModel(stepsOf(candidate)),
      accuracy: race.accuracyOf(candidate),
      score: race.scoresOf(candidate),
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
    chosen: members.map((member) => describeModel(stepsOf(member))),
    scoring,
    splits: best.predictions.length,
    candidates: race.candidates.filter(
      ({ predictions, failure }) => predictions.length > 0 || failure?.code !== "ABORTED",
    ).length,
    seconds: ranking.map(({ seconds }) => summarize(seconds).mean),
  };
}
