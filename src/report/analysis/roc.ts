import type { Label } from "../../core/labels.js";
import { sum } from "../../core/views.js";
import { finiteScore } from "../../evaluation/auc.js";
import { rocAuc, rocCurve } from "../../evaluation/verification.js";
import type { Roc, RocLine, TestedSample } from "../sections.js";
import type { HeldOut } from "./held-out.js";

/** The class of two that is not the one to be found. */
const CONTROL = /^(control|ctrl|normal|healthy|negative|wild.?type|wt|untreated|placebo)s?$/i;

type Points = RocLine["points"];

/** Without the points that lie inside a level or an upright stretch, or repeat the one before. */
function corners(all: Points): Points {
  const points = all.filter(([x, y], i) => x !== all[i - 1]?.[0] || y !== all[i - 1][1]);
  return points.filter(
    (point, i) => !point.some((value, k) => points[i - 1]?.[k] === value && points[i + 1]?.[k] === value),
  );
}

function lineOf(samples: readonly TestedSample[], label: Label, code: number): RocLine {
  const [truth, scores] = [
    samples.map((one) => one.label === label),
    samples.map((one) => finiteScore(one.scores?.[code])),
  ];
  const { falsePositiveRates, truePositiveRates } = rocCurve(truth, scores);
  return { auc: rocAuc(truth, scores), points: corners(falsePositiveRates.map((x, i) => [x, truePositiveRates[i]])) };
}

/** The true positive rate as the curve reaches `x`, and as it leaves it. */
function ratesAt(points: Points, x: number): number[] {
  const [first, last] = [points.findIndex(([other]) => other >= x), points.findLastIndex(([other]) => other <= x)];
  if (first <= last) return [points[first][1], points[last][1]];
  const [[x0, y0], [x1, y1]] = [points[last], points[first]];
  const rate = y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  return [rate, rate];
}

/** Averaged upright at every corner of any of them, so that its area is the mean of theirs. */
function meanOf(lines: readonly RocLine[]): RocLine {
  if (lines.length === 1) return lines[0];
  const xs = [...new Set(lines.flatMap(({ points }) => points.map(([x]) => x)))].sort((a, b) => a - b);
  const points = xs.flatMap((x) => {
    const rates = lines.map(({ points }) => ratesAt(points, x));
    return [0, 1].map((side) => [x, sum(rates.map((pair) => pair[side])) / lines.length] as const);
  });
  return { auc: sum(lines.map(({ auc }) => auc)) / lines.length, points: corners(points) };
}

/** Undefined without scores, or if only one class was tested. */
export function rocOf({ samples, batches, classes }: HeldOut): Roc | undefined {
  const tested = new Set(samples.map(({ label }) => label));
  if (tested.size < 2 || samples[0].scores === undefined) return undefined;
  const all = classes.flatMap((label, code) =>
    tested.has(label) ? [{ label, code, ...meanOf(batches.map((batch) => lineOf(batch, label, code))) }] : [],
  );
  const origin =
    batches.length > 1 ? `averaged over the test samples of ${batches.length} splits` : "on the held-out samples";
  if (classes.length === 2) {
    const [negative, positive] = CONTROL.test(`${classes[1]}`) ? all.toReversed() : all;
    // The two curves mirror each other, unless probabilities round to 1 and tie. The headline has the mean of both.
    const mirrored = { ...negative, points: negative.points.map(([x, y]) => [1 - y, 1 - x] as const).reverse() };
    const line = Math.abs(positive.auc - negative.auc) < 1e-9 ? positive : meanOf([positive, mirrored]);
    const caption = `Sensitivity is for ${positive.label} and specificity for ${negative.label}, ${origin}.`;
    return { curves: [{ ...positive, ...line }], caption };
  }
  return { curves: all, mean: meanOf(all), caption: `Each class against the rest, ${origin}.` };
}
