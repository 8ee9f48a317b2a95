import { expect, test } from "vitest";
import { gram } from "../../../src/core/linalg.js";
import { operation } from "../../../src/core/operation.js";
import { balancedAccuracy, KernelRidgeBlend, LDA, Matrix } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, mapValues, randomMatrix, range } from "../../support/data.js";
import { python } from "../../support/python.js";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** Gaussian rows, whose class 1 is shifted in every column. */
function shifted({ rows, features, shift, isRare = (row) => row % 2 === 1, seed }) {
  const y = range(rows).map((row) => Number(isRare(row)));
  return { X: mapValues(randomMatrix(rows, features, seed), (x, i) => x + shift * y[Math.floor(i / features)]), y };
}

onBothBackends("the blend", () => {
  test.each([
    ["a row", range(20)],
    ["a group", range(20).map((row) => row % 7)],
  ])("its left-out outputs are those of scikit-learn's ridge, fitted again without %s", (_, groups) => {
    const { X, y } = shifted({ rows: 20, features: 8, shift: 1, seed: 1 });
    const [labels, weights] = [Uint32Array.from(y), new Float64Array(20).fill(1)];
    const member = { K: gram(X), labels, weights, groups: Uint32Array.from(groups), doubt: 0.1 };
    const { logits } = operation("kernelRidgeMember")(member);
    const expected = python(
      `
      from sklearn.linear_model import Ridge
      from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
      Y, unit = np.eye(2)[y], X.var(0).sum()
      outputs = [cross_val_predict(Ridge(unit * r), X, Y, groups=groups, cv=LeaveOneGroupOut())
                 for r in 10 ** np.arange(-7, 1.6, 0.5)]
      result = min(outputs, key=lambda F: ((F - Y) ** 2).sum())`,
      { X, y, groups },
    );
    // The outputs of a row add up to 1, so its logits add up to the sharpness.
    const sharpness = logits.get(0, 0) + logits.get(0, 1);
    expectClose(
      mapValues(logits, (logit) => logit / sharpness),
      expected,
      1e-8,
    );
  });

  test("finds that compositions of unlike depth need a log-ratio", () => {
    const counts = (seed) => {
      const { X, y } = blobs({ rows: 40, classes: 2, features: 50, spread: 4, seed });
      const depths = randomMatrix(40, 1, seed + 10).data;
      return { X: mapValues(X, (value, i) => Math.exp(value + 20 * depths[Math.floor(i / 50)])), y };
    };
    const model = new KernelRidgeBlend().fit(counts(1).X, counts(1).y);
    expect(Object.keys(model.representationWeights)[0]).toMatch(/clr/i);
  });
});

test("is about as sure as it is right, where LDA is far too sure", () => {
  const gaps = range(8).map((seed) => {
    const [train, test] = [60, 400].map((rows, k) => shifted({ rows, features: 400, shift: 0.17, seed: 2 * seed + k }));
    return [new KernelRidgeBlend(), new LDA({ shrinkage: 0.1 })].map((model) => {
      const probabilities = model.fit(train.X, train.y).predictProba(test.X).toArray();
      return mean(probabilities.map((row) => Math.max(...row))) - model.score(test.X, test.y);
    });
  });
  expect(Math.abs(mean(gaps.map(([ours]) => ours)))).toBeLessThan(0.05);
  expect(mean(gaps.map(([, lda]) => lda))).toBeGreaterThan(0.1);
});

test("finds a class of one row in twenty if the classes are balanced", () => {
  const scores = range(4).map((seed) => {
    const train = shifted({ rows: 200, features: 50, shift: 0.25, isRare: (row) => row % 20 === 0, seed });
    const test = shifted({ rows: 600, features: 50, shift: 0.25, seed: 10 + seed });
    const model = new KernelRidgeBlend({ classWeight: "balanced" }).fit(train.X, train.y);
    return balancedAccuracy(test.y, model.predict(test.X));
  });
  // Knowing the means would give 0.81, and the nearest of their estimates about 0.70.
  expect(mean(scores)).toBeGreaterThan(0.65);
});

test("gives a row the same probabilities alone and among many", () => {
  const { X, y } = blobs({ rows: 12, features: 3000, spread: 20 });
  const model = new KernelRidgeBlend({ representations: ["standardized"] }).fit(X, y);
  const many = X.selectRows(range(3000).map((row) => row % 12));
  expectClose(Matrix.from([model.predictProba(many).row(2999)]), model.predictProba(X.selectRows([11])), 1e-9);
});

test("names the cause of what it cannot do", () => {
  const { X, y } = blobs();
  expectError(() => new KernelRidgeBlend({ representations: ["orientations"] }), "INVALID_OPTION", /needs imageShape/);
  expectError(() => new KernelRidgeBlend({ representations: ["logs"] }), "INVALID_OPTION", /representations/);
  expectError(() => new KernelRidgeBlend().fit(X, y, { groups: y.map(() => 0) }), "DEGENERATE_DATA", /only one/);
});
