// Scores for deciding whether a pair is one identity. A higher score says "the same", so negate distances.
import { count, SubspaceError, show } from "../core/errors.js";
import { isList } from "../core/matrix.js";

/** For each pair, true or 1 if it is a match. */
type Truth = ArrayLike<boolean | number>;

export interface RocCurve {
  readonly falsePositiveRates: number[];
  readonly truePositiveRates: number[];
  /** Falling from Infinity. At each point, the pairs that score at least this much are accepted. */
  readonly thresholds: number[];
}

/** Checks both lists, and returns the number of matches. */
function countMatches(isMatch: Truth, scores: ArrayLike<number>): number {
  const invalid = (message: string) => new SubspaceError("INVALID_INPUT", message);
  if (!isList(isMatch) || !isList(scores))
    throw invalid("isMatch and scores must be arrays, with an entry for each pair.");
  if (isMatch.length !== scores.length) {
    const sizes = `isMatch has ${count(isMatch.length, "entry", "entries")}, but scores has ${scores.length}.`;
    throw new SubspaceError("SHAPE_MISMATCH", sizes);
  }
  let matches = 0;
  for (let i = 0; i < scores.length; i++) {
    if (![true, false, 1, 0].includes(isMatch[i])) {
      throw invalid(`isMatch has ${show(isMatch[i])} at ${i}. It must be true, false, 1 or 0.`);
    }
    if (!Number.isFinite(scores[i])) throw invalid(`scores has ${show(scores[i])} at ${i}, not a finite number.`);
    matches += Number(isMatch[i]);
  }
  if (matches > 0 && matches < scores.length) return matches;
  throw new SubspaceError("DEGENERATE_DATA", "A ROC curve needs both pairs that match and pairs that do not.");
}

/** A point for accepting nothing, and one for each distinct score. */
export function rocCurve(isMatch: Truth, scores: ArrayLike<number>): RocCurve {
  const matches = countMatches(isMatch, scores);
  const order = Array.from(scores, (_, pair) => pair).sort((a, b) => scores[b] - scores[a]);
  const curve = { falsePositiveRates: [0], truePositiveRates: [0], thresholds: [Infinity] };
  let hits = 0;
  for (const [place, pair] of order.entries()) {
    hits += Number(isMatch[pair]);
    if (place + 1 < order.length && scores[order[place + 1]] === scores[pair]) continue;
    curve.falsePositiveRates.push((place + 1 - hits) / (order.length - matches));
    curve.truePositiveRates.push(hits / matches);
    curve.thresholds.push(scores[pair]);
  }
  return curve;
}

/** The area under the curve: the chance that a match outscores a non-match, with ties as a half. */
export function rocAuc(isMatch: Truth, scores: ArrayLike<number>): number {
  const { falsePositiveRates: x, truePositiveRates: y } = rocCurve(isMatch, scores);
  let area = 0;
  for (let i = 1; i < x.length; i++) area += ((x[i] - x[i - 1]) * (y[i] + y[i - 1])) / 2;
  return area;
}

/** The rate at which false accepts and false rejects are equal, with the curve's points joined by straight lines. */
export function equalErrorRate(isMatch: Truth, scores: ArrayLike<number>): number {
  const { falsePositiveRates: accepts, truePositiveRates: hits } = rocCurve(isMatch, scores);
  const gaps = accepts.map((rate, i) => rate - (1 - hits[i]));
  const after = gaps.findIndex((gap) => gap >= 0);
  const share = gaps[after] / (gaps[after] - gaps[after - 1]);
  return accepts[after] - share * (accepts[after] - accepts[after - 1]);
}
