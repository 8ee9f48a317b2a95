import { expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import {
  cmc,
  equalErrorRate,
  identitySplits,
  Matrix,
  meanAveragePrecision,
  multiQuery,
  multiShot,
  pur,
  rocAuc,
  rocCurve,
} from "../../src/index.js";
import { range } from "../support/data.js";
import { python } from "../support/python.js";

// "a" meets its matches second (after a tie) and fourth, "b" first, and "z" has none.
const RANKING = [
  [
    [1, 1, 2, 3],
    [0, 5, 5, 5],
    [1, 2, 3, 4],
  ],
  ["a", "b", "z"],
  ["b", "a", "c", "a"],
];

test("ties go to the earlier row, and a probe without a match is skipped", () => {
  expect(cmc(...RANKING)).toEqual([0.5, 1, 1, 1]);
  expect(meanAveragePrecision(...RANKING)).toBe(((1 / 2 + 2 / 4) / 2 + 1) / 2);
  expect(pur(...RANKING)).toBeCloseTo(1 - Math.log(2) / Math.log(4), 14);
  expect(pur([[0]], [1], [1])).toBe(1);
});

test("only matches are left out for sharing the probe's camera", () => {
  const cameras = { probeCameras: [0, 0, 0], galleryCameras: [0, 0, 0, 1] };
  expect(cmc(...RANKING, cameras)).toEqual([0, 0, 1, 1]);
  expect(meanAveragePrecision(...RANKING, cameras)).toBe(1 / 3);
});

test("mAP and CMC agree with scikit-learn", () => {
  const random = new Random(1);
  const D = range(30).map(() => range(20).map(() => random.uniform()));
  const [probes, gallery] = [range(30).map((i) => i % 7), range(20).map((i) => i % 7)];
  const [mAP, top3] = python(
    `
    from sklearn.metrics import label_ranking_average_precision_score as lrap, top_k_accuracy_score as top
    result = [lrap(probes[:, None] == gallery, -D), top(probes, -D[:, :7], k=3)]`,
    { D, probes, gallery },
  );
  expect(meanAveragePrecision(D, probes, gallery)).toBeCloseTo(mAP, 12);
  expect(
    cmc(
      D.map((row) => row.slice(0, 7)),
      probes,
      range(7),
    )[2],
  ).toBeCloseTo(top3, 12);
});

test("ROC, AUC and equal error rate agree with scikit-learn, ties included", () => {
  const random = new Random(2);
  const same = range(200).map((i) => i % 3 === 0);
  const scores = same.map((match) => Math.round(4 * (random.normal() + match)) + 0.5);
  const expected = python(
    `
    from sklearn.metrics import roc_curve, roc_auc_score
    from scipy.optimize import brentq
    x, y, t = roc_curve(same, scores, drop_intermediate=False)
    result = dict(x=x, y=y, t=t[1:], auc=roc_auc_score(same, scores), eer=brentq(lambda f: 1 - f - np.interp(f, x, y), 0, 1))`,
    { same, scores },
  );
  expect(rocCurve(same, scores)).toEqual({
    falsePositiveRates: expected.x,
    truePositiveRates: expected.y,
    thresholds: [Infinity, ...expected.t],
  });
  expect(rocAuc(same, scores)).toBeCloseTo(expected.auc, 12);
  expect(equalErrorRate(same, scores)).toBeCloseTo(expected.eer, 9);
  expect(
    [
      [1, 0],
      [0, 0],
      [0, 1],
    ].map((pair) => equalErrorRate([1, 0], pair)),
  ).toEqual([0, 0.5, 1]);
});

test("multi-shot averages distances, and multi-query descriptors", () => {
  const [D, ...labels] = multiShot(RANKING[0], ["b", "a", "b"], RANKING[2]);
  expect([D.toArray(), ...labels]).toEqual([
    [
      [1, 2.5, 2.5],
      [0, 5, 5],
    ],
    ["b", "a"],
    ["b", "a", "c"],
  ]);
  expect(multiQuery([[1], [5], [3]], [9, 2, 9])).toEqual([Matrix.from([[2], [5]]), [9, 2]]);

  const asked = [];
  const view = (index) => asked.push(index) && [[index], [index + 2]];
  const [queries] = multiQuery({ rows: 2, viewWidths: [1, 1], viewWeights: [1, 2], view }, [7, 7]);
  expect([queries.rows, queries.viewWeights, queries.view(1).toArray(), asked]).toEqual([1, [1, 2], [[2]], [1]]);
});

test("identity splits are seeded, and keep identities apart", () => {
  const y = range(40).map((row) => `p${row % 9}`);
  const splits = identitySplits(y, { seed: 3 });
  expect(splits).toHaveLength(10);
  for (const { train, test } of splits) {
    expect([train, test].map((rows) => new Set(rows.map((row) => y[row])).size)).toEqual([4, 5]);
    expect([...train, ...test].sort((a, b) => a - b)).toEqual(range(40));
  }
  expect(identitySplits(y, { seed: 3 })).toEqual(splits);
  expect(identitySplits(y, { seed: 4 })).not.toEqual(splits);
});

test.each([
  [() => cmc([[1]], [1], ["1"]), /No probe has a match/],
  [() => cmc([[1]], [1], [1, 2]), /1 column, but galleryLabels has 2/],
  [() => cmc([[Number.NaN]], [1], [1]), /distances has NaN/],
  [() => cmc([[1]], [1], [1], { probeCameras: [0] }), /galleryCameras must be an array/],
  [() => cmc([[1]], [1], [1], { probeCamera: [0] }), /Did you mean "probeCameras"/],
  [() => rocAuc([1, 1], [0, 1]), /needs both/],
  [() => rocAuc([1, 2], [0, 1]), /isMatch has 2/],
  [() => rocAuc([1, 0], [0]), /2 entries, but scores has 1/],
  [() => identitySplits([1, 1]), /at least two/],
  [() => identitySplits([1, 2], { trainIdentities: 2 }), /≤ 1/],
])("bad input is named (%#)", (call, message) => expect(call).toThrow(message));
