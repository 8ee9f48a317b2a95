import { describe, expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { normalTail } from "../../src/evaluation/chance.js";
import { confidenceInterval } from "../../src/evaluation/class-scores.js";
import { scoreHoldout } from "../../src/evaluation/holdout.js";
import { range } from "../support/data.js";
import { python } from "../support/python.js";
import { simulate } from "./simulation.js";

const score = (y, predictions, rest = {}) => scoreHoldout({ y, rows: range(y.length), predictions, ...rest });
const width = ([low, high]) => high - low;

test("rows in any order give scikit-learn's scores, as JSON", () => {
  const random = new Random(2);
  const classes = [..."abc"];
  const y = range(60).map((row) => "aabc"[row % 4]);
  const rows = random.shuffled(range(60)).slice(0, 40);
  const probabilities = rows.map((row) => {
    const odds = classes.map((label) => random.uniform() + (label === y[row] ? 0.4 : 0));
    return odds.map((value) => value / (odds[0] + odds[1] + odds[2]));
  });
  const predictions = probabilities.map((row) => classes[row.indexOf(Math.max(...row))]);
  const holdout = scoreHoldout({ y, classes, rows, predictions, probabilities });
  const [auc, recalls, specificities, baseline, tails] = python(
    `
    from sklearn import metrics as m
    from scipy.stats import norm
    t = list(t)
    result = [
      m.roc_auc_score(t, P, multi_class="ovr"), m.recall_score(t, p, average=None),
      [c[0, 0] / c[0].sum() for c in m.multilabel_confusion_matrix(t, p)], max(map(t.count, t)) / 40,
      norm.logsf([-1, 0, 1.5, 2.99, 3, 9])]`,
    { t: rows.map((row) => y[row]), p: predictions, P: probabilities },
  );
  expect(holdout.auc).toBeCloseTo(auc, 12);
  expect(holdout.baseline).toBe(baseline);
  for (const [k, { sensitivity, specificity }] of holdout.perClass.entries()) {
    expect(sensitivity).toBeCloseTo(recalls[k], 12);
    expect(specificity).toBeCloseTo(specificities[k], 12);
  }
  for (const [k, z] of [-1, 0, 1.5, 2.99, 3, 9].entries()) expect(Math.log(normalTail(z))).toBeCloseTo(tails[k], 9);
  const at = holdout.rows.indexOf(rows[7]);
  expect(holdout.rows).toEqual(rows.toSorted((a, b) => a - b));
  expect([holdout.predictions[at], holdout.probabilities[at]]).toEqual([predictions[7], probabilities[7]]);
  expect(JSON.parse(JSON.stringify(holdout))).toEqual(holdout);
});

test("what one tested class cannot tell is null", () => {
  expect(
    score(["a", "a"], ["a", "b"], { classes: ["a", "b"], probabilities: range(2).map(() => [0.5, 0.5]) }),
  ).toMatchObject({
    auc: null,
    betterThanChance: false,
    perClass: [
      { count: 2, sensitivity: 0.5, specificity: null },
      { count: 0, sensitivity: null, specificity: 0.5 },
    ],
  });
});

test("calling everything the large class is no better than chance, and finding the rare one is", () => {
  const y = range(42).map((row) => Number(row < 2));
  expect(score(y, Array(42).fill(0))).toMatchObject({ accuracy: 40 / 42, pValue: 1, betterThanChance: false });
  // Fisher's exact test gives 0.094 for one hit in two calls, and 0.0012 for two.
  expect(
    score(
      y,
      range(42).map((row) => Number(row === 0 || row === 9)),
    ).pValue,
  ).toBeGreaterThan(0.09);
  expect(score(y, y).betterThanChance).toBe(true);
});

describe("the interval", () => {
  const groups = range(80).map((row) => Math.floor(row / 10));
  const y = groups.map((group) => group % 2);
  const wrongIf = (isWrong) => y.map((label, row) => (isWrong(row) ? 1 - label : label));

  test.each([0, 2, 8])("counts groups, if %i of 8 are all wrong and the rest all right", (wrong) => {
    const { interval } = score(
      y,
      wrongIf((row) => groups[row] < wrong),
      { groups },
    );
    expect(interval).toEqual(confidenceInterval(1 - wrong / 8, 8));
  });

  test("lies between that of groups and that of rows, if the mistakes are spread", () => {
    const predictions = wrongIf((row) => row % 5 === 0);
    expect(score(y, predictions).interval).toEqual(confidenceInterval(0.8, 80));
    const { interval } = score(y, predictions, { groups });
    expect(width(interval)).toBeGreaterThan(width(confidenceInterval(0.8, 80)));
    expect(width(interval)).toBeLessThan(width(confidenceInterval(0.8, 8)));
  });
});

test.each([
  ["noise", { sizes: [20, 20] }],
  ["signal", { sizes: [20, 20], shift: 0.4 }],
  ["noise in groups", { sizes: [5, 5], replicates: 5 }],
  ["noise with a rare class", { sizes: [40, 4] }],
])("on %s, the intervals hold the truth, and noise is seldom significant", (_, design) => {
  const { covered, balancedCovered, significant } = simulate({ runs: 200, ...design });
  expect(Math.min(covered, balancedCovered)).toBeGreaterThanOrEqual(0.92);
  if ("shift" in design) expect(significant).toBeGreaterThan(0.25);
  else expect(significant).toBeLessThanOrEqual(0.05);
});
