// Who runs on which splits of a race.
import type { Race, ScoredCandidate } from "./race.js";

export interface Pace {
  /** At this `Date.now()`, no further fit is started. */
  readonly deadline?: number;
  /** Given the share of the round that is done. */
  onProgress(done: number): void;
}

/** How many of each method's fits go on after the first split, the second, and the whole first repeat. */
const FITS_KEPT = [6, 3, 2];
const FINALISTS = 8;

/** One repeat of the folds, in three stages. */
export function runRound(race: Race, candidates: readonly ScoredCandidate[], folds: number, pace: Pace): void {
  let running = candidates;
  for (const [stage, upTo] of [1, Math.min(2, folds), folds].entries()) {
    race.advance(running, upTo, pace.deadline);
    running = race.survivors(running, FITS_KEPT[stage]);
    pace.onProgress((stage + 1) / 3);
  }
}

/** The other repeats, for the leaders, and for any method whose few splits would otherwise rank it among them. */
export function runFinalRound(race: Race, folds: number, { deadline, onProgress }: Pace): void {
  const leading = race
    .bestPerMethod()
    .slice(0, FINALISTS)
    .map(({ family }) => family);
  const baselines = race.baselines();
  const whole = race.candidates.filter(
    (candidate) =>
      candidate.predictions.length === folds && (leading.includes(candidate.family) || baselines.includes(candidate)),
  );
  race.advance(race.survivors(whole, FITS_KEPT[2]), race.splits.length, deadline);

  const mean = (candidate: ScoredCandidate) => race.scoresOf(candidate).mean;
  for (;;) {
    const ranking = race.bestPerMethod();
    const undertested = ranking.filter(
      (candidate) =>
        candidate.predictions.length < race.splits.length && !candidate.failure && mean(candidate) >= mean(ranking[0]),
    );
    if (undertested.length === 0) break;
    race.advance(undertested, race.splits.length, deadline);
  }
  onProgress(1);
}
